import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { areUploadsOff } from '../../actions/uploads/room.ts';
import { findFfmpeg } from '../../library/ffmpeg.ts';
import type { Collection } from '../../library/source.ts';
import { isWebOff, webRulesOf } from '../../library/web/guard.ts';
import { messageOf, Refusal } from '../../support/errors.ts';
import type { Settings } from '../../support/settings.ts';
import { formatNumber, pluralize } from '../../support/words.ts';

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
    throw new Refusal(
      `${where}, and radio, uploads and most files need it. Install ffmpeg, or set FFMPEG_PATH to it.`,
    );
  }
  const output = await promisify(execFile)(path, ['-version'], { timeout: FFMPEG_TIMEOUT_MS }).catch(
    () => null,
  );
  const version = /ffmpeg version (\S+)/.exec(output?.stdout ?? '')?.[1];
  if (!version) throw new Refusal(`${path} does not run as ffmpeg does. Reinstall it, or check FFMPEG_PATH.`);
  return `${path}, version ${version}.`;
}

export async function describeUploads(settings: Settings): Promise<string> {
  if (areUploadsOff(settings)) return 'off, since a limit on them is 0.';
  const [each, all] = [settings.MAX_UPLOADS_MB_PER_SERVER, settings.MAX_UPLOADS_MB].map(formatNumber);
  const formats = (await findFfmpeg(settings)) ? '' : ' Without ffmpeg, only Ogg Opus is taken.';
  return `up to ${each} MB for each server, and ${all} MB in all.${formats}`;
}

/** Nothing is asked, since an outage of the directory is no fault of the host's. */
export async function describeWebAudio(settings: Settings): Promise<string> {
  const rules = webRulesOf(settings);
  if (isWebOff(rules)) return 'off, so no linked file or outside station plays. WEB_AUDIO=true turns it on.';
  if (!rules.isOpen) return `only from ${rules.listed.join(', ')}.`;
  const listed = rules.listed.length > 0 ? `, and from ${rules.listed.join(', ')}` : '';
  return `from public addresses${listed}. Stations are looked up at ${settings.RADIO_DIRECTORY_URL}.`;
}
