import { buffer } from 'node:stream/consumers';
import type { IAudioMetadata } from 'music-metadata';
import type { Settings } from '../support/settings.ts';
import { findFfmpeg, spawnLimited } from './ffmpeg.ts';
import type { Picture } from './source.ts';

export const MAX_PICTURE_BYTES = 2 * 1024 * 1024;
/** Up to this size, a picture is made smaller. */
export const MAX_ORIGINAL_BYTES = 32 * 1024 * 1024;
const SHRINK_WITHIN_MS = 5000;
const SHRINK = [
  ...['-v', 'quiet', '-max_pixels', '100000000', '-i', 'pipe:0', '-frames:v', '1'],
  ...['-vf', 'scale=600:600:force_original_aspect_ratio=decrease', '-q:v', '4', '-f', 'mjpeg', 'pipe:1'],
];

const SIGNATURES: [Picture['extension'], RegExp][] = [
  ['jpg', /^ffd8ff/],
  ['png', /^89504e470d0a1a0a/],
  ['gif', /^474946383[79]61/],
  ['webp', /^52494646.{8}57454250/],
];

/** Null for what is too large, or is no picture whatever its name or tag says. */
export function pictureOf(data: Uint8Array): Picture | null {
  const start = Buffer.from(data.subarray(0, 12)).toString('hex');
  const extension = SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
  return extension && data.length <= MAX_PICTURE_BYTES ? { data, extension } : null;
}

/** The same, but a large picture is made smaller where there is ffmpeg. */
export async function fittedPicture(data: Uint8Array, settings: Settings): Promise<Picture | null> {
  const needsShrinking = data.length > MAX_PICTURE_BYTES && data.length <= MAX_ORIGINAL_BYTES;
  const ffmpeg = needsShrinking && (await findFfmpeg(settings));
  if (!ffmpeg) return pictureOf(data);
  const signal = AbortSignal.timeout(SHRINK_WITHIN_MS);
  const child = spawnLimited(ffmpeg, 'pipe', SHRINK, signal, 'jpeg_pipe,png_pipe,webp_pipe');
  child.on('error', () => {});
  child.stdin.on('error', () => {}).end(data);
  return buffer(child.stdout).then(pictureOf, () => null);
}

export async function frontCoverOf({ common }: IAudioMetadata, settings: Settings): Promise<Picture | null> {
  const all = common.picture ?? [];
  for (const { data } of new Set([...all.filter(({ type }) => /front/i.test(type ?? '')), ...all])) {
    const picture = await fittedPicture(data, settings);
    if (picture) return picture;
  }
  return null;
}
