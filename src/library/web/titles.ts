// The songs that a stream names. All of it is untrusted text.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { guessCodePage } from '../../files/bytes/code-page.ts';
import { clean } from '../../files/cells/row.ts';
import { clip } from '../../support/clip.ts';
import { repaired } from '../../support/utf8.ts';
import { isOgg, type OggPage, pageAt } from '../ogg-opus.ts';

const MAX_TEXT_LENGTH = 200;
const BYTES_PER_BLOCK_UNIT = 16;
/** Apostrophes in a title are not escaped, so it ends only where the block does, or the next field begins. */
const STREAM_TITLE = /StreamTitle='(.*?)';(?=\w+=|\s*\0|\s*$)/s;
const NAMED_ENTITIES: Record<string, string> = { amp: '&', apos: "'", quot: '"', lt: '<', gt: '>' };

function entityOf(whole: string, name: string): string {
  if (!name.startsWith('#')) return NAMED_ENTITIES[name] ?? whole;
  const code = Number(`0${name.slice(1)}`);
  return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
}

/** No encoding is declared. Icecast sends Latin-1, with entities for all other letters. */
export function stationText(bytes: Buffer): string {
  const text = isUtf8(bytes) ? repaired(`${bytes}`) : iconv.decode(bytes, guessCodePage(bytes));
  const decoded = text.replace(/&(#\d{1,7}|#x[\da-f]{1,6}|amp|apos|quot|lt|gt);/gi, entityOf);
  return clip(clean(decoded.toWellFormed()), MAX_TEXT_LENGTH);
}

/** After each `interval` bytes of audio comes one byte with a block's size, and then the block. */
export async function* withoutIcyBlocks(
  stream: AsyncIterable<Buffer>,
  interval: number,
  onSong: (song: string) => void,
): AsyncGenerator<Buffer> {
  let audioLeft = interval;
  let rest: Buffer = Buffer.alloc(0);
  let lastTitle: string | undefined;
  for await (const chunk of stream) {
    rest = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    while (rest.length > 0) {
      if (audioLeft > 0) {
        const audio = rest.subarray(0, audioLeft);
        [rest, audioLeft] = [rest.subarray(audio.length), audioLeft - audio.length];
        yield audio;
        continue;
      }
      const end = 1 + rest.readUInt8(0) * BYTES_PER_BLOCK_UNIT;
      if (rest.length < end) break;
      const title = STREAM_TITLE.exec(rest.toString('latin1', 1, end))?.[1] ?? lastTitle;
      if (title !== lastTitle) onSong(stationText(Buffer.from(title ?? '', 'latin1')));
      [rest, audioLeft, lastTitle] = [rest.subarray(end), interval, title];
    }
  }
}

/** From a comment header of Opus or Vorbis: a vendor's name, a count, and that many `KEY=value`. */
function songIn({ segments }: OggPage): string {
  const header = Buffer.concat(segments);
  const comments = new Map<string, string>();
  const after = (at: number) => (at + 4 <= header.length ? at + 4 + header.readUInt32LE(at) : Number.NaN);
  const vendorAt = header.toString('latin1', 0, 8) === 'OpusTags' ? 8 : 7;
  for (let at = after(vendorAt) + 4; after(at) <= header.length; at = after(at)) {
    const [, key = '', value = ''] =
      /^(artist|title)=(.*)/is.exec(header.toString('utf8', at + 4, after(at))) ?? [];
    if (!comments.has(key.toLowerCase())) comments.set(key.toLowerCase(), value);
  }
  const names = [comments.get('artist'), comments.get('title')];
  return stationText(Buffer.from(names.filter(Boolean).join(' - ')));
}

/** In Ogg, each song is a stream of its own, whose second page has its tags. Other formats only pass through. */
export async function* withOggTitles(
  stream: AsyncIterable<Buffer>,
  onSong: (song: string) => void,
): AsyncGenerator<Buffer> {
  let rest: Buffer | null = Buffer.alloc(0);
  let isAtTags = false;
  for await (const chunk of stream) {
    rest &&= Buffer.concat([rest, chunk]);
    while (rest) {
      if (!isOgg(rest)) rest = null;
      const page: OggPage | null = rest && pageAt(rest);
      if (!rest || !page) break;
      if (isAtTags) onSong(songIn(page));
      [rest, isAtTags] = [rest.subarray(page.bytes), page.isFirst];
    }
    yield chunk;
  }
}
