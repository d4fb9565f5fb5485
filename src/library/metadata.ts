import type { Readable } from 'node:stream';
import type { IAudioMetadata, IOptions } from 'music-metadata';
import type { ReplayGain } from './gain.ts';

/** Opus aims at -23 LUFS, in 256ths of a dB, and ReplayGain at -18. */
const R128_STEPS_PER_DB = 256;
const R128_OFFSET_DB = 5;

/** Loaded on demand: it takes a tenth of a second, which a bot without a library need not pay. */
export const loadTagReader = () => import('music-metadata');

/** Goes by the file's content, and by its name only where that shows no format. */
export async function readMetadata(path: string, options: IOptions): Promise<IAudioMetadata> {
  const [{ parseFromTokenizer }, { fileTypeFromFile }, { fromFile }] = await Promise.all([
    loadTagReader(),
    import('file-type'),
    import('strtok3'),
  ]);
  const type = await fileTypeFromFile(path).catch(() => undefined);
  const tokenizer = await fromFile(path);
  if (type) tokenizer.fileInfo.path = `audio.${type.ext}`;
  return parseFromTokenizer(tokenizer, options).finally(() => tokenizer.close());
}

/** Reads no further than the tags at the start. */
export const readStreamMetadata = async (stream: Readable, suffix: string): Promise<IAudioMetadata> =>
  (await loadTagReader()).parseStream(
    stream,
    { path: `audio.${suffix}` },
    { skipCovers: true, skipPostHeaders: true },
  );

/** From the tags as written, since taggers differ in the case of their names and in writing "dB". */
export function replayGainOf({ native }: IAudioMetadata): ReplayGain {
  const tags = Object.values(native).flat();
  const numberIn = (name: string) => {
    const tag = tags.find(({ id }) => id.toLowerCase().split(':').at(-1) === name);
    const number = Number.parseFloat(String(tag?.value).replace(',', '.'));
    return Number.isFinite(number) ? number : undefined;
  };
  const gainOf = (scope: 'track' | 'album') => {
    const r128 = numberIn(`r128_${scope}_gain`);
    return r128 === undefined
      ? numberIn(`replaygain_${scope}_gain`)
      : r128 / R128_STEPS_PER_DB + R128_OFFSET_DB;
  };
  return {
    trackGain: gainOf('track'),
    trackPeak: numberIn('replaygain_track_peak'),
    albumGain: gainOf('album'),
    albumPeak: numberIn('replaygain_album_peak'),
  };
}
