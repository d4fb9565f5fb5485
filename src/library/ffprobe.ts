import { text } from 'node:stream/consumers';
import which from 'which';
import { z } from 'zod';
import type { Settings } from '../support/settings.ts';
import { findFfmpeg, spawnLimited } from './ffmpeg.ts';
import { tagsOf } from './folder/tags.ts';
import type { Tags } from './source.ts';

const TIMEOUT_MS = 20_000;

const tags = z.record(z.string(), z.string()).catch({});
const positive = z.coerce.number().positive();
const answerShape = z.object({
  format: z.object({ duration: positive, tags }),
  streams: z.tuple([z.object({ codec_name: z.string(), sample_rate: positive, channels: positive, tags })]),
});

/** The one that came with ffmpeg. */
export async function findFfprobe(settings: Pick<Settings, 'FFMPEG_PATH'>): Promise<string | null> {
  const ffmpeg = await findFfmpeg(settings);
  const beside = ffmpeg?.replace(/ffmpeg(?=[^/\\]*$)/, 'ffprobe');
  return beside && beside !== ffmpeg ? which(beside, { nothrow: true }) : null;
}

/** A file's tags and length. Null if ffmpeg would find no audio in it. */
export async function probeFile(ffprobe: string, path: string): Promise<Tags | null> {
  const options = ['-v', 'quiet', '-of', 'json', '-show_format', '-show_streams', '-select_streams', 'a:0'];
  const child = spawnLimited(ffprobe, 'file', [...options, `file:${path}`], AbortSignal.timeout(TIMEOUT_MS));
  child.on('error', () => {});
  const answer = await text(child.stdout)
    .then((json) => answerShape.parse(JSON.parse(json)))
    .catch(() => null);
  if (!answer) return null;
  const all = { ...answer.streams[0].tags, ...answer.format.tags };
  // It gives them the names that they have in Ogg.
  const vorbis = Object.entries(all).map(([id, value]) => ({ id, value }));
  return tagsOf({ native: { vorbis } }, answer.format.duration);
}
