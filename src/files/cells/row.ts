import { stripVTControlCharacters } from 'node:util';
import type { TrackId } from '../../music/ids.ts';
import { characterCount, tidy } from '../../music/names.ts';
import { distinctGenres, fitsKeys, TOO_LONG_TO_STORE } from '../../music/tracks/track.ts';
import type { TrackDetails } from '../../music/tracks/track-fields.ts';
import { clip } from '../../support/clip.ts';
import { excerpt } from '../sampling.ts';
import type { FileLimits, FileRow, RejectedRow } from '../types.ts';
import { separateArtists } from './artists.ts';
import { type Details, type DetailTexts, readDetails } from './details.ts';
import { type LengthStyle, readLength } from './lengths.ts';

/** What a format found for one track. Text is clean, and empty where there is none. */
export interface RawTrack
  extends Partial<Omit<TrackDetails, 'seconds' | 'audio' | keyof Details>>,
    DetailTexts {
  artist: string;
  title: string;
  length?: string;
  lengthStyle?: LengthStyle;
  id?: TrackId | null;
  /** Our own export, whose `artists` need no more splitting. */
  isExport?: boolean;
}

export const MAX_LINK_LENGTH = 2000;
const IN_SECONDS: LengthStyle = { unit: 'seconds' };
const ALREADY_CLEAN = /^(?:[!-~]+(?: [!-~]+)*)?$/;

/** Tidied, without a terminal's colours, and with accents composed: macOS saves them as separate characters. */
export const clean = (text: string): string =>
  ALREADY_CLEAN.test(text)
    ? text
    : tidy(text.includes('\x1b') ? stripVTControlCharacters(text) : text).normalize('NFC');

export const rejected = (line: number, reason: string, text: string): RejectedRow => ({
  line,
  reason,
  text: clip(text, 300),
});

export const withWarning = (row: FileRow, warning: string): FileRow =>
  'track' in row ? { ...row, warning: row.warning ? `${warning}; ${row.warning}` : warning } : row;

const exceeds = (text: string, limit: number): boolean => text.length > limit && characterCount(text) > limit;

/** Only a fault in the artist or title loses the track. `text` gives the row as the file has it. */
export function toRow(line: number, found: RawTrack, limits: FileLimits, text: () => string): FileRow {
  const { artist, title, length = '' } = found;
  const longest = limits.maxFieldLength;
  if (!artist || !title) {
    return rejected(line, artist ? 'no title' : title ? 'no artist' : 'no artist or title', text());
  }
  if (exceeds(artist, longest) || exceeds(title, longest)) {
    const field = exceeds(artist, longest) ? 'artist' : 'title';
    return rejected(line, `the ${field} is longer than ${longest} characters`, text());
  }

  const warnings: string[] = [];
  const within = (field: string, value: string | null | undefined, limit: number): string | null => {
    if (!value || !exceeds(value, limit)) return value || null;
    warnings.push(`the ${field} is longer than ${limit} characters and was left out`);
    return null;
  };
  const listed = (found.genres ?? []).filter((genre) => within('genre', genre, longest));
  // Finding repeats is quadratic, so a list far past the limit is cut first.
  const genres = distinctGenres(listed.slice(0, limits.maxGenres * 5));
  if (genres.length > limits.maxGenres) {
    warnings.push(`only the first ${limits.maxGenres} genres were kept`);
    genres.length = limits.maxGenres;
  }
  const seconds = readLength(length, found.lengthStyle ?? IN_SECONDS);
  if (Number.isNaN(seconds))
    warnings.push(`the length "${excerpt(length)}" could not be read and was left out`);
  const artists = (found.artists ?? []).filter((name) => within('name of an artist', name, longest));
  const { albumArtist, year, disc, trackNumber, cover } = readDetails(found, warnings);
  // Spelled out, since filling it from the declaration takes much longer over a large file.
  const track: TrackDetails = {
    artist,
    title,
    album: within('album', found.album, longest),
    genres,
    seconds: seconds || null,
    musicFile: within('link', found.musicFile, MAX_LINK_LENGTH),
    artists: found.isExport || artists.length === 0 ? artists : separateArtists(artist, artists),
    albumArtist: within('album artist', albumArtist, longest),
    year,
    disc,
    trackNumber,
    cover,
    audio: null,
  };
  if (!fitsKeys(track)) return rejected(line, `the names are ${TOO_LONG_TO_STORE}`, text());
  const row = { line, id: found.id ?? null, track };
  return warnings.length > 0 ? { ...row, warning: [...new Set(warnings)].join('; ') } : row;
}
