export interface NamedFile {
  name: string;
  data: Buffer;
}

const RESERVED_BY_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

/** A name without an extension that every system accepts, from any text. */
export function safeBaseName(text: string, fallback: string): string {
  const words =
    text
      .normalize('NFC')
      .replace(/['’]|\ufe0f/g, '')
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const name = [...words.join('-')].slice(0, 50).join('').replace(/-$/, '');
  // Discord hides an attachment whose name begins with SPOILER_, which hyphens rule out.
  return RESERVED_BY_WINDOWS.test(name) ? `${name}-${fallback}` : name || fallback;
}
