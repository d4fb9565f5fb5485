// A scan's own ways to find a file's track, for files that the rules of an import leave without one.
import type { Library } from '../../library/library.ts';
import { fold } from '../../music/names.ts';
import { bestMatch, SongIndex, secondsApart, songOf } from '../../music/tracks/song.ts';
import type { Track } from '../../music/tracks/track.ts';
import { forEachYielding } from '../../support/pace.ts';
import type { OpenMatches } from '../import/match-existing.ts';
import { MAX_NAMESAKES_COMPARED } from '../import/pair-namesakes.ts';
import type { Scanned } from './read-library.ts';

/** New tags leave a file as long as it was. Past this, another recording has taken its name. */
const MAX_SECONDS_CHANGED = 1;

/** A file that was tagged anew stays its track, and one that a `music_file` names becomes that track. */
export function matchByAudio(open: OpenMatches, { tracks, slotByAudio }: Scanned, library: Library) {
  return forEachYielding(open.tracks(), ([index, track]) => {
    const slot = slotByAudio.get(library.audioOf(track) ?? '');
    if (slot === undefined || !open.has(slot)) return;
    const change = track.audio === null ? 0 : (secondsApart(track, tracks.packed.get(slot)) ?? 0);
    if (change <= MAX_SECONDS_CHANGED) open.match(slot, index);
  });
}

const mayShareAlbum = (a: Track, b: Track): boolean =>
  a.album === null || b.album === null || fold(a.album) === fold(b.album);

/** Tags and a table seldom agree on accents, guests and notes of remastering. */
export async function matchBySong(open: OpenMatches, { tracks: { packed } }: Scanned): Promise<void> {
  const slots = [...packed.usedSlots()].filter(open.has);
  if (slots.length === 0 || open.tracks().next().done) return;
  const titles = new Set<string>();
  await forEachYielding(slots, (slot) => {
    for (const key of songOf(packed.get(slot)).title.possibleKeys) titles.add(key);
  });
  const songs = new SongIndex();
  const free = new Map<string, number>();
  await forEachYielding(open.tracks(), ([index, track]) => {
    const song = songOf(track);
    if (!song.title.possibleKeys.some((key) => titles.has(key))) return;
    songs.add(song);
    free.set(track.id, index);
  });
  await forEachYielding(free.size > 0 ? slots : [], (slot) => {
    const song = songOf(packed.get(slot));
    const candidates = songs.candidatesFor(song).slice(0, MAX_NAMESAKES_COMPARED);
    const id = bestMatch(
      song,
      candidates.filter(({ track }) => free.has(track.id) && mayShareAlbum(track, song.track)),
    )?.id;
    if (!id) return;
    open.match(slot, free.get(id) as number);
    free.delete(id);
  });
}
