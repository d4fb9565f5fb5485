import { open } from 'node:fs/promises';
import type { Settings } from '../../support/settings.ts';
import { frontCoverOf } from '../cover.ts';
import { findFfprobe, probeFile } from '../ffprobe.ts';
import { mp3Length } from '../folder/mp3-length.ts';
import { tagsOf } from '../folder/tags.ts';
import { readMetadata } from '../metadata.ts';
import type { Picture, Tags } from '../source.ts';

interface Description {
  tags: Tags;
  cover: Picture | null;
  /** 0 where the file claims no length, and null where it does not look like audio. */
  declaredSeconds: number | null;
}

async function countedLength(path: string): Promise<number | null> {
  const file = await open(path);
  return mp3Length(file, (await file.stat()).size).finally(() => file.close());
}

/** What a file says of itself, which may be nothing. A path without an extension is judged by its content. */
export async function describeFile(path: string, settings: Settings): Promise<Description> {
  const metadata = await readMetadata(path, {}).catch(() => null);
  const cover = metadata && (await frontCoverOf(metadata, settings));
  if (!metadata?.format.sampleRate) {
    const ffprobe = await findFfprobe(settings);
    const probed = ffprobe && (await probeFile(ffprobe, path));
    if (probed) return { tags: probed, cover, declaredSeconds: probed.seconds ?? 0 };
    const { fileTypeFromFile } = await import('file-type');
    const type = await fileTypeFromFile(path).catch(() => undefined);
    const declaredSeconds = type?.mime.startsWith('audio/') ? 0 : null;
    return { tags: metadata ? tagsOf(metadata, undefined) : {}, cover: null, declaredSeconds };
  }
  const { container, duration = 0 } = metadata.format;
  return {
    tags: tagsOf(metadata, undefined),
    cover,
    declaredSeconds: container === 'MPEG' ? await countedLength(path) : duration,
  };
}
