import { Refusal } from '../../support/errors.ts';

export const WHAT_IS_READ =
  'Send a CSV, JSON or text export, an Excel .xlsx sheet, a playlist such as M3U, or lines of "Artist - Title".';

/** Formats that may begin with plain text. */
const TEXT_LIKE = /^(\s*%PDF-|\{\\rtf|GIF8[79]a|%!PS)/;

const isControl = (byte: number): boolean => (byte < 9 || (byte > 13 && byte < 26)) && byte !== 0;

/** For bytes that are not UTF-16. A stray control character, or padding with NULs, still leaves text. */
export function looksBinary(head: Buffer): boolean {
  const text = head.toString('latin1');
  if (TEXT_LIKE.test(text)) return true;
  const controls = head.filter(isControl).length;
  const nulRuns = text.match(/\0+/g)?.length ?? 0;
  return (
    controls > 1 + head.length / 200 ||
    nulRuns > 1 + head.length / 12 ||
    /^(\0|\x89PNG|\xff\xd8\xff)/.test(text)
  );
}

export async function binaryRefusal(head: Buffer): Promise<Refusal> {
  const { fileTypeFromBuffer } = await import('file-type');
  const type = await fileTypeFromBuffer(head).catch(() => undefined);
  if (type?.ext === 'cfb') {
    return new Refusal(
      'This is an old Office file, such as .xls, or one with a password. Save it as .xlsx or CSV, without a password.',
    );
  }
  const format = type?.ext.toUpperCase();
  const kinds: Record<string, string> = { image: 'an image', audio: 'a sound file', video: 'a video' };
  const kind = kinds[type?.mime.split('/')[0] ?? ''];
  const what = kind ? `${kind} (${format})` : format ? `a file in ${format} format` : 'binary data';
  return new Refusal(`This is ${what}, not a list of tracks. ${WHAT_IS_READ}`);
}
