import { isUtf8 } from 'node:buffer';

/** Many programs write UTF-8 where the format says Latin-1. Real Latin-1, or another code page, is hardly ever valid as UTF-8. */
export function repaired(text: string): string {
  if (!/[\xc2-\xf4][\x80-\xbf]/.test(text) || /[^\0-\xff]/.test(text)) return text;
  const bytes = Buffer.from(text, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : text;
}
