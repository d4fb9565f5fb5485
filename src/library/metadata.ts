import type { Readable } from 'node:stream';
import type { IAudioMetadata, IOptions } from 'music-metadata';
import type { ReplayGain } from './gain.ts';

/** Opus aims at -23 LUFS, in 256ths of a dB, and ReplayGain at -18. */
const R128_STEPS_PER_DB = 256;
const R128_OFFSET_DB = 5;
const HEAD_BYTES = 4100;

/** Loaded on demand: it takes a tenth of a second, which a bot without a library need not pay. */
export const loadTagReader = () => import('music-metadata');

const loadFileReaders = () => Promise.all([loadTagReader(), import('file-type'), import('strtok3')]);
/** Importing them again for each file would slow a scan. */
let fileReaders: ReturnType<typeof loadFileReaders> | undefined;

/** Goes by the file's content, and by its name only where that shows no format. */
export async function readMetadata(path: string, options: IOptions): Promise<IAudioMetadata> {
  fileReaders ??= loadFileReaders();
  const [{ parseFromTokenizer }, { fileTypeFromBuffer, fileTypeFromFile }, { fromFile }] = await fileReaders;
  const tokenizer = await fromFile(path);
  try {
    const head = Buffer.alloc(HEAD_BYTES);
    await tokenizer.peekBuffer(head, { mayBeLess: true });
    // An ID3 tag of any size may stand before any format.
    const detecting =
      head.toString('latin1', 0, 3) === 'ID3' ? fileTypeFromFile(path) : fileTypeFromBuffer(head);
    const type = await detecting.catch(() => undefined);
    if (type) tokenizer.fileInfo.path = `audio.${type.ext}`;
    return await parseFromTokenizer(tokenizer, options);
  } finally {
    await tokenizer.close();
  }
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
