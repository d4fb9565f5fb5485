import { parse } from 'node:path';
import type { Track } from '../music/tracks/track.ts';
import { Refusal } from '../support/errors.ts';
import { formatSize } from '../support/words.ts';
import { type NamedFile, safeBaseName } from './file-names.ts';
import { tracksToCsv } from './write-csv.ts';
import { jsonChunks } from './write-json.ts';
import { packBlock, ZipPart, zipOverhead } from './zip-part.ts';

const BLOCK_BYTES = 256 * 1024;
const NOTHING: Buffer = Buffer.alloc(0);

/**
 * One plain CSV if it fits, else one zip, else several zips that each import on their own.
 * `maxUnpackedBytes` keeps each within what an import accepts.
 */
export function csvAttachments(
  baseName: string,
  tracks: AsyncIterable<Track[]> | Iterable<Track[]>,
  maxBytes: number,
  maxUnpackedBytes = Number.POSITIVE_INFINITY,
): AsyncIterable<NamedFile> {
  const file = {
    name: `${safeBaseName(baseName, 'catalog')}.csv`,
    chunks: tracksToCsv(tracks),
    hasHeader: true,
  };
  return streamedAttachments(file, maxBytes, maxUnpackedBytes);
}

/** One plain file if it fits, else one zip, else several zips whose files make the whole when joined. */
export const jsonAttachments = (name: string, value: object, maxBytes: number): AsyncIterable<NamedFile> =>
  streamedAttachments(
    { name, chunks: jsonChunks(value), hasHeader: false },
    maxBytes,
    Number.POSITIVE_INFINITY,
  );

interface StreamedFile {
  name: string;
  /** Each ends with a line. */
  chunks: AsyncIterable<Buffer>;
  /** Whether the first chunk is a header, with which every part begins. */
  hasHeader: boolean;
}

/** Holds no more than one attachment in memory. */
async function* streamedAttachments(
  file: StreamedFile,
  maxBytes: number,
  maxUnpackedBytes: number,
): AsyncIterable<NamedFile> {
  const { name } = file;
  const chunks = file.chunks[Symbol.asyncIterator]();
  const held: Buffer[] = [];
  try {
    for (let size = 0; size <= Math.min(maxBytes, maxUnpackedBytes); size += held.at(-1)?.length ?? 0) {
      const next = await chunks.next();
      if (next.done) return yield { name, data: Buffer.concat(held) };
      held.push(next.value);
    }
    const head = (file.hasHeader && held.shift()) || NOTHING;
    const body = async function* () {
      yield* held.splice(0);
      yield* { [Symbol.asyncIterator]: () => chunks };
    };
    yield* zipParts({ name, head, tail: NOTHING, body: body(), boundary: '\n' }, maxBytes, maxUnpackedBytes);
  } finally {
    await chunks.return?.();
  }
}

/** The file as it is, else in one zip, else split at line ends. Parts of a CSV or playlist open on their own. */
export async function fitAttachment({ name, data }: NamedFile, maxBytes: number): Promise<NamedFile[]> {
  if (data.length <= maxBytes) return [{ name, data }];
  const start = /\.(csv|m3u8?|xspf)$/.test(name) ? data.indexOf('\n') + 1 : 0;
  const end = name.endsWith('.xspf') ? data.lastIndexOf('\n', -2) + 1 : data.length;
  const document = {
    name,
    head: data.subarray(0, start),
    body: [data.subarray(start, end)],
    tail: data.subarray(end),
    boundary: /\.m3u8?$/.test(name) ? '\n#EXTINF' : '\n',
  };
  const parts: NamedFile[] = [];
  for await (const part of zipParts(document, maxBytes, Number.POSITIVE_INFINITY)) parts.push(part);
  return parts;
}

interface Document {
  name: string;
  /** Every part begins with the head and ends with the tail. */
  head: Buffer;
  tail: Buffer;
  /** Each chunk ends at a boundary. */
  body: AsyncIterable<Buffer> | Iterable<Buffer>;
  /** A line end, and what must follow it for a part to begin there. */
  boundary: string;
}

async function* zipParts(
  document: Document,
  maxBytes: number,
  maxUnpackedBytes: number,
): AsyncIterable<NamedFile> {
  const { name, ext } = parse(document.name);
  const [head, tail] = await Promise.all([packBlock(document.head), packBlock(document.tail)]);
  const room = maxBytes - zipOverhead(`${name}-part-00000${ext}`) - tail.packed.length;
  const blockBytes = Math.max(1, Math.floor(Math.min(BLOCK_BYTES, maxBytes / 2, maxUnpackedBytes / 2)));
  let part = new ZipPart().add(head);
  let number = 1;
  const finish = (suffix: string): NamedFile => ({
    name: `${name}${suffix}.zip`,
    data: part.add(tail).finish(`${name}${suffix}${ext}`),
  });
  for await (const chunk of document.body) {
    for (const plain of blocksOf(chunk, blockBytes, document.boundary)) {
      const block = await packBlock(plain);
      const fits = () =>
        part.packedBytes + block.packed.length <= room && part.plainBytes + plain.length <= maxUnpackedBytes;
      if (!fits() && part.plainBytes > head.plain.length) {
        yield finish(`-part-${number++}`);
        part = new ZipPart().add(head);
      }
      if (!fits())
        throw new Refusal(
          `An attachment of ${formatSize(maxBytes)} is too small to hold any part of the file.`,
        );
      part.add(block);
    }
  }
  yield finish(number > 1 ? `-part-${number}` : '');
}

/** Only a line that is longer than a block is cut. */
function* blocksOf(bytes: Buffer, size: number, boundary: string): Iterable<Buffer> {
  for (let rest = bytes; rest.length > 0; ) {
    const end = rest.length <= size ? rest.length : rest.lastIndexOf(boundary, size - 1) + 1 || size;
    yield rest.subarray(0, end);
    rest = rest.subarray(end);
  }
}
