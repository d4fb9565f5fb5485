// prism-media's demuxer, which @discordjs/voice uses, waits for ever at a packet that spans pages, as a cover does.

/** The length of the frames that Discord takes. */
export const FRAME_MS = 20;

const HEADER_BYTES = 27;
const FIRST_PAGE_FLAG = 2;
const LAST_PAGE_FLAG = 4;
const FULL_SEGMENT = 255;
const HEAD_PACKET = 0;
const TAGS_PACKET = 1;
const FIRST_AUDIO_PACKET = 2;

/** The stream is not one that Discord can take as it is. */
export class NotPlainOpus extends Error {
  override name = 'NotPlainOpus';
}

export interface OggPage {
  segments: Buffer[];
  isFirst: boolean;
  isLast: boolean;
  bytes: number;
}

/** Whether a page begins here, as far as there are bytes to tell. */
export const isOgg = (data: Buffer): boolean => 'OggS'.startsWith(data.toString('latin1', 0, 4));

/** Null until the page is whole. */
export function pageAt(data: Buffer): OggPage | null {
  if (data.length < HEADER_BYTES) return null;
  if (!isOgg(data)) throw new NotPlainOpus();
  let bytes = HEADER_BYTES + data.readUInt8(HEADER_BYTES - 1);
  const segments = Array.from(data.subarray(HEADER_BYTES, bytes), (size) => {
    bytes += size;
    return data.subarray(bytes - size, bytes);
  });
  if (bytes > data.length) return null;
  const has = (flag: number) => (data.readUInt8(5) & flag) !== 0;
  return { segments, isFirst: has(FIRST_PAGE_FLAG), isLast: has(LAST_PAGE_FLAG), bytes };
}

/** From the packet's first bytes: RFC 6716, section 3.1. */
function millisecondsOf([toc = 0, count = 0]: Buffer): number {
  const config = toc >> 3;
  const sizes = config < 12 ? [10, 20, 40, 60] : config < 16 ? [10, 20] : [2.5, 5, 10, 20];
  const frames = [1, 2, 2, count & 63][toc & 3] ?? 0;
  return (sizes[config % sizes.length] ?? 0) * frames;
}

/** Mono or stereo, and without a gain that only a decoder of the whole file would apply: RFC 7845, section 5.1. */
const isPlainHead = (packet: Buffer): boolean =>
  packet.toString('latin1', 0, 8) === 'OpusHead' &&
  packet.length >= 19 &&
  packet.readInt16LE(16) === 0 &&
  packet.readUInt8(18) === 0;

/** The 20 ms frames of an Ogg Opus stream, a page at a time. It stops with `NotPlainOpus` at anything else. */
export async function* opusFrames(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer[]> {
  let data: Buffer = Buffer.alloc(0);
  let parts: Buffer[] = [];
  let packetIndex = 0;
  for await (const chunk of chunks) {
    data = data.length > 0 ? Buffer.concat([data, chunk]) : chunk;
    for (let page = pageAt(data); page; page = pageAt(data)) {
      data = data.subarray(page.bytes);
      const frames: Buffer[] = [];
      for (const segment of page.segments) {
        // The tags can be megabytes.
        if (packetIndex !== TAGS_PACKET) parts.push(segment);
        if (segment.length === FULL_SEGMENT) continue;
        const packet = parts.length === 1 ? segment : Buffer.concat(parts);
        parts = [];
        const index = packetIndex++;
        if (index === HEAD_PACKET && !isPlainHead(packet)) throw new NotPlainOpus();
        if (index < FIRST_AUDIO_PACKET) continue;
        const milliseconds = millisecondsOf(packet);
        const isShortTail = page.isLast && milliseconds < FRAME_MS && index > FIRST_AUDIO_PACKET;
        if (milliseconds === FRAME_MS) frames.push(packet);
        else if (!isShortTail) throw new NotPlainOpus();
      }
      if (frames.length > 0) yield frames;
      if (page.isLast) return;
    }
  }
  // It broke off before its last page.
  throw new NotPlainOpus();
}
