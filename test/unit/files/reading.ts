import { zipSync } from 'fflate';
import { catalogFileLimits } from '../../../src/files/limits.ts';
import { openTrackFile } from '../../../src/files/track-file.ts';
import { derivedTrackId } from '../../../src/music/ids.ts';
import { withAllFields } from '../../../src/music/tracks/track.ts';
import { Refusal } from '../../../src/support/errors.ts';
import { parseSettings } from '../../../src/support/settings.ts';

export const settings = parseSettings({});
export const limits = catalogFileLimits(settings);

export async function read(content, options = {}) {
  const file = await openTrackFile(Buffer.from(content), {
    ...options,
    limits: { ...limits, ...options.limits },
  });
  const rows = [];
  for await (const batch of file.rows()) rows.push(...batch);
  const usable = rows.filter((row) => 'track' in row);
  return {
    layout: file.layout,
    usable,
    rejected: rows.filter((row) => !('track' in row)),
    tracks: usable.map((row) => row.track),
    names: usable.map(({ track }) => [track.artist, track.title]),
    withIds: usable.map(({ id, track }) => ({ id, ...track })),
  };
}

export async function refusalOf(content, options = {}) {
  const outcome = await read(content, options).catch((error) => error);
  if (outcome instanceof Refusal) return outcome;
  throw outcome instanceof Error ? outcome : new Error(`The file was read: ${JSON.stringify(outcome.names)}`);
}

export const zip = (files) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([name, data]) => [name, Buffer.from(data)]))),
  );

export function track(artist, title, details = {}) {
  const whole = withAllFields({ artist, title, ...details });
  return { id: derivedTrackId(whole), ...whole };
}

export const numbered = (count, line) => Array.from({ length: count }, (_, index) => line(index + 1));
