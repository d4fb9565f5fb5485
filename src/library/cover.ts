import type { IAudioMetadata } from 'music-metadata';
import type { Picture } from './source.ts';

export const MAX_PICTURE_BYTES = 2 * 1024 * 1024;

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

export function frontCoverOf({ common: { picture = [] } }: IAudioMetadata): Picture | null {
  const fronts = picture.filter(({ type }) => /front/i.test(type ?? ''));
  return [...fronts, ...picture].map(({ data }) => pictureOf(data)).find(Boolean) ?? null;
}
