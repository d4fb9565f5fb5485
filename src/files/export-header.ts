import { EXPORTED_FIELDS, headerOf } from '../music/tracks/track-fields.ts';
import type { ColumnRole } from './layout.ts';

export const TUTORIAL_HEADER = [
  'track_id',
  'genre',
  'artist',
  'track',
  'track_length_in_seconds',
  'music_file',
];

export const EXPORT_HEADER = ['track_id', ...EXPORTED_FIELDS.map(({ header }) => header)];

/** The columns that the exports of every release have, by their roles. */
export const EXPORT_COLUMNS: Record<ColumnRole, string> = {
  artist: headerOf('artist'),
  title: headerOf('title'),
  album: headerOf('album'),
  genre: headerOf('genres'),
  length: headerOf('seconds'),
  link: headerOf('musicFile'),
};

/** A file under such a header is read back to the letter, with no guessing. */
export const isExportHeader = (names: string[]): boolean =>
  ['track_id', ...Object.values(EXPORT_COLUMNS)].every((name) => names.includes(name));
