import type { Entry } from '../../music/playlists/playlist.ts';
import { isRepeatOf, type Song, SongIndex, songOf } from '../../music/tracks/song.ts';
import type { Track } from '../../music/tracks/track.ts';
import { mapYielding } from '../../support/pace.ts';

const holds = (songs: SongIndex, song: Song<Track>): boolean =>
  songs.candidatesFor(song).some((other) => isRepeatOf(song, other));

/** A long playlist's tracks stay in memory from one add to the next, and so need to be read as songs only once. */
const knownSongs = new WeakMap<Track, Song<Track>>();

async function songsOf(tracks: Track[]): Promise<Song<Track>[]> {
  const unknown = tracks.filter((track) => !knownSongs.has(track));
  await mapYielding(unknown, (track) => knownSongs.set(track, songOf(track)));
  return tracks.map((track) => knownSongs.get(track) as Song<Track>);
}

async function indexOf(tracks: Track[]): Promise<SongIndex> {
  const index = new SongIndex();
  await mapYielding(await songsOf(tracks), (song) => index.add(song));
  return index;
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

/** How many of those present are this song. */
export async function countCopies(present: Track[], track: Track): Promise<number> {
  const song = songOf(track);
  return (await songsOf(present)).filter((other) => isRepeatOf(song, other)).length;
}
