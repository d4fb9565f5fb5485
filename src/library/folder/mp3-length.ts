// Without a Xing header, music-metadata judges by four frames, which in a variable bit rate are often silence.
import type { FileHandle } from 'node:fs/promises';

const CHUNK_BYTES = 64 * 1024;
/** Two frames and the header after them. */
const LOOK_AHEAD_BYTES = 4096;
const MAX_JUNK_BYTES = 1024 * 1024;
/** After some 13 s at one bit rate, it is taken as constant, unless it is as low as that of silence. */
const FRAMES_TO_JUDGE = 500;
const SILENT_KBPS = 32;

const KBPS = {
  mpeg1: [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  mpeg1Layer2: [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  mpeg2: [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
};
const SAMPLE_RATES = [[11_025, 12_000, 8000], [], [22_050, 24_000, 16_000], [44_100, 48_000, 32_000]];

function frameAt(bytes: Buffer, at: number) {
  if (at + 4 > bytes.length || bytes[at] !== 0xff) return null;
  const header = bytes.readUInt32BE(at);
  const [version, layer] = [(header >> 19) & 3, 4 - ((header >> 17) & 3)];
  const table = version !== 3 ? KBPS.mpeg2 : layer === 2 ? KBPS.mpeg1Layer2 : KBPS.mpeg1;
  const [kbps, rate] = [table[(header >> 12) & 15], SAMPLE_RATES[version]?.[(header >> 10) & 3]];
  if (header >>> 21 !== 0x7ff || (layer !== 2 && layer !== 3) || !kbps || !rate) return null;
  const samples = version === 3 || layer === 2 ? 1152 : 576;
  const size = Math.floor((samples * kbps * 125) / rate) + ((header >> 9) & 1);
  return { kbps, size, seconds: samples / rate };
}

/** Any bytes may look like a header or two by chance, but hardly like three in a row. */
function beginsRun(bytes: Buffer, at: number, count = 3): boolean {
  const frame = frameAt(bytes, at);
  return frame !== null && (count === 1 || beginsRun(bytes, at + frame.size, count - 1));
}

/** The count in the Xing or Info header that a first frame may be. */
function declaredFrames(frame: Buffer): number {
  const at = frame.toString('latin1', 0, 42).search(/Xing|Info/);
  return at >= 0 && at + 12 <= frame.length && frame.readUInt32BE(at + 4) & 1
    ? frame.readUInt32BE(at + 8)
    : 0;
}

/** The size of the ID3v2 tag that begins here, or 0. */
const tagSize = (bytes: Buffer): number =>
  bytes.length >= 10 && bytes.toString('latin1', 0, 3) === 'ID3'
    ? 10 + bytes.subarray(6, 10).reduce((size, byte) => size * 128 + (byte & 0x7f), 0)
    : 0;

/** In seconds. Null if the file holds no MPEG audio. */
export async function mp3Length(file: FileHandle, fileSize: number): Promise<number | null> {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  const rates = new Set<number>();
  let [position, frames, seconds, junk] = [0, 0, 0, 0];
  let isInStep = false;
  while (position < fileSize && junk < MAX_JUNK_BYTES) {
    const bytes = chunk.subarray(0, (await file.read(chunk, 0, CHUNK_BYTES, position)).bytesRead);
    const end = bytes.length < CHUNK_BYTES ? bytes.length : CHUNK_BYTES - LOOK_AHEAD_BYTES;
    if (end === 0) break;
    let at = frames === 0 ? tagSize(bytes) : 0;
    if (at > 0) {
      position += at;
      continue;
    }
    while (at < end) {
      const frame = frameAt(bytes, at);
      if (!frame || !(isInStep || beginsRun(bytes, at))) {
        [at, junk, isInStep] = [at + 1, junk + 1, false];
        continue;
      }
      const declared = frames === 0 ? declaredFrames(bytes.subarray(at, at + frame.size)) : 0;
      if (declared > 0) return declared * frame.seconds;
      if (frames === FRAMES_TO_JUDGE && rates.size === 1 && frame.kbps > SILENT_KBPS)
        return seconds + (fileSize - position - at) / (frame.kbps * 125);
      rates.add(frame.kbps);
      [at, frames, seconds, isInStep] = [at + frame.size, frames + 1, seconds + frame.seconds, true];
    }
    position += at;
  }
  return frames > 0 ? seconds : null;
}
