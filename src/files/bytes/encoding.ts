import { isAscii, isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { binaryRefusal, looksBinary } from './binary.ts';
import type { ByteSource } from './source.ts';

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

export interface TextSource {
  encoding: string;
  notes: string[];
  chunks(): AsyncIterable<string>;
}

const SAMPLE_BYTES = 16 * 1024;
const MAX_WORD_LENGTH = 256;
const HIGH_RUN = /[\x80-\xff]+/g;
const bytesOf = (latin1: string): Buffer => Buffer.from(latin1, 'latin1');
const loadIconv = async () => (await import('iconv-lite')).default;

/** Refuses what is not text. */
export async function openText(source: ByteSource, head: Buffer): Promise<TextSource> {
  const wide = wideEncoding(head);
  if (wide) {
    const iconv = await loadIconv();
    return decoded(source, wide.slice(0, 6), () => iconv.getDecoder(wide));
  }
  if (looksBinary(head)) throw await binaryRefusal(head);
  const { valid, invalid, sample } = await surveyUtf8(source);
  if (invalid === 0) return decoded(source, 'UTF-8', () => new StringDecoder('utf8'));

  const [iconv, { guessCodePage }] = await Promise.all([loadIconv(), import('./code-page.ts')]);
  // Bytes of a code page seldom form UTF-8 by chance, so a file with much of both was edited in two programs.
  const mixed = valid * 2 >= invalid || head.toString('hex', 0, 3) === 'efbbbf';
  const page = guessCodePage(bytesOf(mixed ? sample.replace(HIGH_RUN, withoutUtf8) : sample));
  const advice = 'If names look wrong, save the file as UTF-8.';
  if (!mixed) {
    const note = `The file does not name its encoding, and was read as ${page}. ${advice}`;
    return decoded(source, page, () => iconv.getDecoder(page), [note]);
  }
  const decodeRun = (run: string) => iconv.decode(bytesOf(run), isUtf8(bytesOf(run)) ? 'utf8' : page);
  const decoder = {
    write: (bytes: Buffer) => bytes.toString('latin1').replace(HIGH_RUN, decodeRun),
    end: () => '',
  };
  const note = `Some letters are not UTF-8 like the rest, and were read as ${page}. ${advice}`;
  return decoded({ chunks: () => cutBetweenWords(source) }, 'UTF-8', () => decoder, [note]);
}

const withoutUtf8 = (run: string): string => (isUtf8(bytesOf(run)) ? '' : run);

function decoded(
  source: Pick<ByteSource, 'chunks'>,
  encoding: string,
  newDecoder: () => Decoder,
  notes: string[] = [],
): TextSource {
  return {
    encoding,
    notes,
    async *chunks() {
      const decoder = newDecoder();
      for await (const bytes of source.chunks()) yield decoder.write(bytes);
      yield decoder.end() ?? '';
    },
  };
}

/** By the mark, or else by the zero halves of separators, digits and line ends. */
function wideEncoding(head: Buffer): string | null {
  const mark = head.toString('hex', 0, 4);
  if (mark === 'fffe0000') return 'UTF-32LE';
  if (mark === '0000feff') return 'UTF-32BE';
  if (mark.startsWith('fffe')) return 'UTF-16LE';
  if (mark.startsWith('feff')) return 'UTF-16BE';
  let [little, big, controls] = [0, 0, 0];
  for (let index = 0; index + 1 < head.length; index += 2) {
    const [low, high] = [head.readUInt16LE(index), head.readUInt16BE(index)];
    if (low < 9 || high < 9) controls++;
    else if (low < 0x7f) little++;
    else if (high < 0x7f) big++;
  }
  const [most, fewest] = [Math.max(little, big), Math.min(little, big)];
  if (most < head.length / 20 || most <= 8 * (fewest + controls)) return null;
  return little > big ? 'UTF-16LE' : 'UTF-16BE';
}

/** Chunks that end after a space, a line end or the like; failing that, between characters of UTF-8. */
async function* cutBetweenWords(source: ByteSource): AsyncIterable<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of source.chunks()) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const start = bytes.length - MAX_WORD_LENGTH;
    if (start <= 0) {
      rest = bytes;
      continue;
    }
    const tail = bytes.subarray(start);
    const afterWord = tail.findLastIndex((byte) => byte < 0x30) + 1;
    const lastCharacter = tail.findLastIndex((byte) => byte < 0x80 || byte >= 0xc0);
    const end = start + (afterWord || Math.max(0, lastCharacter));
    yield bytes.subarray(0, end);
    rest = bytes.subarray(end);
  }
  yield rest;
}

/** Counts runs of bytes past ASCII. The first of them may be on the last line, so a sample would not do. */
async function surveyUtf8(source: ByteSource): Promise<{ valid: number; invalid: number; sample: string }> {
  let [valid, invalid, sample] = [0, 0, ''];
  for await (const bytes of cutBetweenWords(source)) {
    if (isAscii(bytes)) continue;
    if (isUtf8(bytes)) {
      if (valid < SAMPLE_BYTES) valid += bytes.toString('latin1').match(HIGH_RUN)?.length ?? 0;
      continue;
    }
    for (const piece of bytes.toString('latin1').split(/[\n\r\t,;"]/)) {
      const runs = piece.match(HIGH_RUN) ?? [];
      const bad = runs.filter(withoutUtf8).length;
      valid += runs.length - bad;
      invalid += bad;
      if (bad > 0) sample += `${piece}\n`;
    }
    if (sample.length >= SAMPLE_BYTES) break;
  }
  return { valid, invalid, sample: sample.slice(0, SAMPLE_BYTES) };
}
