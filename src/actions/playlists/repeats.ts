import type { Store } from '../../data/store.ts';
import type { Entry, PlaylistKey } from '../../music/playlist.ts';
import { isRepeatOf, type Song, SongIndex, songOf } from '../../music/song.ts';
import { titleSenseOf } from '../../music/song-keys.ts';
import type { Track } from '../../music/track.ts';
import { mapYielding } from '../../support/pace.ts';

const holds = (songs: SongIndex, song: Song<Track>): boolean =>
  songs.candidatesFor(song).some((other) => isRepeatOf(song, other));

async function indexOf(tracks: Track[]): Promise<SongIndex> {
  const songs = new SongIndex();
  await mapYielding(tracks, (track) => songs.add(songOf(track)));
  return songs;
}

/** A filter that lets each song through once, and none of those that are present. */
export async function withoutRepeats(present: Track[]) {
  const seen = await indexOf(present);
  const isNew = (track: Track) => {
    const song = songOf(track);
    if (holds(seen, song)) return false;
    seen.add(song);
    return true;
  };
  return async <T extends Track>(tracks: T[]): Promise<T[]> =>
    (await mapYielding(tracks, (track) => (isNew(track) ? [track] : []))).flat();
}

/** The entries that repeat an earlier one. */
export async function repeatedEntries(entries: Entry[]): Promise<Entry[]> {
  const firsts = new Set(await (await withoutRepeats([]))(entries.map(({ track }) => track)));
  return entries.filter(({ track }) => !firsts.has(track));
}

/** How many of the tracks are among those present. */
export async function countPresent(present: Track[], tracks: Track[]): Promise<number> {
  const songs = await indexOf(present);
  return (await mapYielding(tracks, (track) => holds(songs, songOf(track)))).filter(Boolean).length;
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
