import { Refusal } from '../support/errors.ts';
import type { Settings } from '../support/settings.ts';
import { formatSize, KB, MB } from '../support/words.ts';
import type { FileLimits } from './types.ts';

const limitsOf = (settings: Settings, megabytes: number): FileLimits => ({
  maxBytes: megabytes * MB,
  maxRecordBytes: settings.MAX_RECORD_KB * KB,
  maxFieldLength: settings.MAX_FIELD_LENGTH,
  maxGenres: settings.MAX_GENRES_PER_TRACK,
});

export const catalogFileLimits = (settings: Settings): FileLimits =>
  limitsOf(settings, settings.MAX_CATALOG_FILE_MB);

export const playlistFileLimits = (settings: Settings): FileLimits =>
  limitsOf(settings, settings.MAX_PLAYLIST_FILE_MB);

export const fileTooLarge = (limits: FileLimits, verb: 'is' | 'unpacks to'): Refusal =>
  new Refusal(
    `The file ${verb} more than ${formatSize(limits.maxBytes)}, which is the limit. Split it into smaller files.`,
  );

export const recordTooLong = (line: number, limits: FileLimits): Refusal =>
  new Refusal(
    `Line ${line} is longer than ${formatSize(limits.maxRecordBytes)}, the limit for one row. Shorten or remove it.`,
  );

/** Counts bytes only where the length leaves a doubt. */
export const exceedsRecordLimit = (text: string, { maxRecordBytes }: FileLimits): boolean =>
  text.length * 3 > maxRecordBytes && Buffer.byteLength(text) > maxRecordBytes;
