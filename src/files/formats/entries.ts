// What the playlists of media players share: entries with a location, and perhaps a label or tags.

import { fold } from '../../music/names.ts';
import { bareLinkRow, linkOf } from '../cells/links.ts';
import { splitGenres } from '../cells/lists.ts';
import { type Names, NO_DASH, splitAtDash, splitAtLastDash, splitLabel } from '../cells/names.ts';
import { type RawTrack, rejected, toRow, withWarning } from '../cells/row.ts';
import { folderOf, namesFromLocation } from '../locations.ts';
import { firstItems, mapBatches, shareOf } from '../sampling.ts';
import type { FileLimits, FileRow, FormatReader } from '../types.ts';
import { plainLayout } from './format.ts';

/** Text is clean. */
export interface PlayerEntry extends Partial<RawTrack> {
  line: number;
  /** The name that a player shows. */
  label?: string;
  location?: string;
  genre?: string;
  isStream?: boolean;
}

const SAMPLE_ENTRIES = 1000;

/** Apple's players write "Title - Artist", which shows where the path names the artist too. */
function hasTitleFirst({ label = '', location = '' }: PlayerEntry): boolean {
  const [names, path] = [splitAtLastDash(label), namesFromLocation(location, true)];
  if (!names || !path) return false;
  return (
    fold(path.artist) === fold(names.artist) && fold(path.title).includes(fold(names.title).slice(0, 10))
  );
}

function statedNames({ artist, title, label = '' }: PlayerEntry, titleFirst: boolean): Names | null {
  if (artist && title) return { artist, title };
  if (artist && label.startsWith(`${artist} - `)) return { artist, title: label.slice(artist.length + 3) };
  const labelled = titleFirst ? splitAtLastDash(label) : splitLabel(label || (title ?? ''));
  return labelled ?? (artist && label ? { artist, title: label } : null);
}

export async function openEntries(
  summary: string,
  entries: () => AsyncIterable<PlayerEntry[]>,
  limits: FileLimits,
): Promise<FormatReader> {
  const sample = await firstItems(entries(), SAMPLE_ENTRIES);
  const titleFirst = shareOf(sample.slice(0, 200), hasTitleFirst) > 0.3;
  const albumFolders = new Set(
    sample.flatMap(({ location = '' }) => {
      const names = namesFromLocation(location, true);
      return names?.album && !names.isGuess && !splitAtDash(names.title) ? folderOf(location) : [];
    }),
  );

  function read(entry: PlayerEntry): FileRow {
    const { line, label, location = '', genre = '' } = entry;
    const text = label || entry.title || location;
    if (entry.isStream) return rejected(line, 'a radio stream, not a track', text);
    const stated = statedNames(entry, titleFirst);
    const path = stated ? null : namesFromLocation(location, albumFolders.has(folderOf(location)));
    const names = stated ?? (path && { artist: path.artist, title: entry.title || path.title });
    if (!names) return bareLinkRow(line, location) ?? rejected(line, NO_DASH, text);
    const found = {
      ...path,
      ...entry,
      ...names,
      genres: splitGenres(genre),
      musicFile: linkOf(location, 'file'),
    };
    const row = toRow(line, found, limits, () => text);
    return path?.isGuess ? withWarning(row, "the artist was taken from a folder's name") : row;
  }

  const notes = titleFirst ? ['Entries were read as "Title - Artist", judging by their paths.'] : [];
  return {
    layout: plainLayout(summary, sample.slice(0, 5).map(read), notes),
    rows: () => mapBatches(entries(), read),
  };
}
