import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { findFfmpeg } from '../../library/ffmpeg.ts';
import type { Collection } from '../../library/source.ts';
import { messageOf, Refusal } from '../../support/errors.ts';
import type { Settings } from '../../support/settings.ts';
import { pluralize } from '../../support/words.ts';

const FFMPEG_TIMEOUT_MS = 10_000;

export async function checkCollection(collection: Collection, settings: Settings): Promise<string> {
  const { place } = collection;
  const guilds = settings.LIBRARY_GUILDS;
  await collection
    .check()
    .catch((error: unknown) => Promise.reject(new Refusal(`${place}: ${messageOf(error)}`)));
  const found = `${place} can be read`;
  if (guilds.length > 0) return `${found}, and ${pluralize(guilds.length, 'server')} may use it.`;
  if (!settings.DISCORD_TOKEN) return `${found}. LIBRARY_GUILDS is empty, so only the playground may use it.`;
  throw new Refusal(`${found}, but no server may use it. Set LIBRARY_GUILDS to the ids of those that may.`);
}

export async function checkFfmpeg(settings: Settings): Promise<string> {
  const path = await findFfmpeg(settings);
  if (!path) {
    const where = settings.FFMPEG_PATH ? `${settings.FFMPEG_PATH} is no program` : 'there is none on PATH';
    throw new Refusal(`${where}, and most audio needs it. Install ffmpeg, or set FFMPEG_PATH to it.`);
  }
  const output = await promisify(execFile)(path, ['-version'], { timeout: FFMPEG_TIMEOUT_MS }).catch(
    () => null,
  );
  const version = /ffmpeg version (\S+)/.exec(output?.stdout ?? '')?.[1];
  if (!version) throw new Refusal(`${path} does not run as ffmpeg does. Reinstall it, or check FFMPEG_PATH.`);
  return `${path}, version ${version}.`;
}
