// Renders the playground's music into data/music. It needs ffmpeg with libopus.
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import anyAscii from 'any-ascii';
import { packagePath } from '../src/support/package.ts';
import { ALBUMS } from './music/albums.ts';
import { COVER_SIZE, drawCover } from './music/cover.ts';
import { perform, RATE } from './music/instruments.ts';

const FOLDER = packagePath('data/music');
const FRONT_COVER = 3;
const BITS_PER_PIXEL = 24;
// The bot passes these files on without ffmpeg, so they have the 20 ms frames that Discord takes.
const OPUS = '-c:a libopus -b:a 40k -vbr constrained -frame_duration 20';

const ffmpeg = (input: Uint8Array, options: string, ...more: string[]) =>
  execFileSync(
    process.env.FFMPEG_PATH || 'ffmpeg',
    [...`-v error ${options} -bitexact`.split(' '), ...more],
    { input },
  );

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** FLAC's picture block, which is how an Ogg file's tags hold a cover. */
function pictureTag(pixels: Buffer): string {
  const jpeg = ffmpeg(
    pixels,
    `-f rawvideo -pix_fmt rgb24 -s ${COVER_SIZE}x${COVER_SIZE} -i - -q:v 2 -f mjpeg`,
    '-',
  );
  const sized = (bytes: Buffer) => [uint32(bytes.length), bytes];
  const [description, paletteSize] = [Buffer.alloc(0), 0];
  return Buffer.concat([
    uint32(FRONT_COVER),
    ...sized(Buffer.from('image/jpeg')),
    ...sized(description),
    ...[COVER_SIZE, COVER_SIZE, BITS_PER_PIXEL, paletteSize].map(uint32),
    ...sized(jpeg),
  ]).toString('base64');
}

rmSync(FOLDER, { recursive: true, force: true });
for (const album of ALBUMS) {
  // ASCII names, because file systems differ in how they store accents.
  const folder = join(FOLDER, anyAscii(album.composer), anyAscii(album.title));
  const picture = pictureTag(drawCover(album.palette));
  mkdirSync(folder, { recursive: true });
  for (const [index, piece] of album.pieces.entries()) {
    const tags = {
      TITLE: piece.title,
      ARTIST: album.composer,
      ALBUM: album.title,
      ALBUMARTIST: album.composer,
      DATE: piece.year,
      TRACKNUMBER: index + 1,
      GENRE: album.genre,
      METADATA_BLOCK_PICTURE: picture,
    };
    const path = join(folder, `${`${index + 1}`.padStart(2, '0')} ${anyAscii(piece.title)}.opus`);
    const metadata = Object.entries(tags).flatMap(([name, value]) => ['-metadata', `${name}=${value}`]);
    ffmpeg(
      new Uint8Array(perform(piece).buffer),
      `-f f32le -ar ${RATE} -ac 2 -i - ${OPUS}`,
      ...metadata,
      path,
    );
    console.log(path);
  }
}
