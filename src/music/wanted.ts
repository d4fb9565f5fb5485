import type { ChangeId } from './ids.ts';
import { isRepeatOf, SongIndex, songOf } from './tracks/song.ts';
import type { Track } from './tracks/track.ts';

/** So that one long playlist does not push all other wishes off the list. */
export const MAX_WANTED_PER_REQUEST = 50;

/** A track without audio that members have asked for. */
export interface Wanted {
  track: Track;
  count: number;
  /** The latest, which stops a repeated event from counting. It does not say who asked. */
  request: ChangeId;
}

/** Counts each song of the request once. Among equals the latest come first, and the list's end is dropped. */
export function withRequest(list: Wanted[], tracks: Track[], request: ChangeId, limit: number): Wanted[] {
  const songs = new SongIndex();
  const byTrack = new Map(list.map((wanted) => [wanted.track, wanted]));
  for (const { track } of list) songs.add(songOf(track));
  const asked = new Map<Track, Wanted>();
  for (const track of tracks.slice(0, MAX_WANTED_PER_REQUEST)) {
    const song = songOf({ ...track, audio: null });
    const same = songs.candidatesFor(song).find((other) => isRepeatOf(song, other)) ?? song;
    if (same === song) songs.add(song);
    const before = byTrack.get(same.track);
    const count = (before?.count ?? 0) + Number(before?.request !== request);
    asked.set(same.track, { track: song.track, count, request });
  }
  return [...asked.values(), ...list.filter(({ track }) => !asked.has(track))]
    .sort((a, b) => b.count - a.count)
    .slice(0, limit);
}
