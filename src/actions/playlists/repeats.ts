import type { Store } from '../../data/store.ts';
import type { Entry, PlaylistKey } from '../../music/playlist.ts';
import { isRepeatOf, type Song, SongIndex, songOf } from '../../music/song.ts';
import { titleSenseOf } from '../../music/song-keys.ts';
import type { Track } from '../../music/track.ts';
import { append } from '../../support/lists.ts';
import { mapYielding } from '../../support/pace.ts';

/** The entries that repeat an earlier one. */
export async function repeatedEntries(entries: Entry[]): Promise<Entry[]> {
  const kept = new SongIndex();
  const keptById = new Map<string, Song<Track>[]>();
  const repeats = await mapYielding(entries, (entry) => {
    const song = songOf(entry.track);
    const copies = keptById.get(entry.track.id) ?? [];
    if ([...copies, ...kept.candidatesFor(song)].some((other) => isRepeatOf(song, other))) return [entry];
    kept.add(song);
    append(keptById, entry.track.id, song);
    return [];
  });
  return repeats.flat();
}

/** How many entries a playlist has, and how many of them are this song. */
export async function countCopies({ entries }: Store, playlist: PlaylistKey, track: Track) {
  const song = songOf(track);
  const mayBeSame = (title: string) =>
    titleSenseOf(title, () => true).possibleKeys.some((key) => song.title.possibleKeys.includes(key));
  const { count, found } = await entries.findByTitle(playlist, track.id, mayBeSame);
  const same = found.filter((other) => isRepeatOf(song, songOf(other.track)));
  return { entries: count, copies: same.reduce((sum, { copies }) => sum + copies, 0) };
}
