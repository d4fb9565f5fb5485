import type { TrackId } from '../ids.ts';
import { fold } from '../names.ts';
import { leadArtistOf } from '../tracks/credits.ts';
import type { Track } from '../tracks/track.ts';

/** The last stretch is put together from several tracks at once, so that it can come out even. */
const TRACKS_IN_LAST_STRETCH = 5;
const MIN_LAST_STRETCH_SECONDS = 1200;
const MAX_LAST_STRETCH_SECONDS = 6 * 3600;
const MAX_TRIED_FOR_LAST_STRETCH = 300;
const NEAR_ENOUGH_SECONDS = 20;
/** How much likelier each star makes a track, up to a few stars. */
const WEIGHT_PER_STAR = 8;
const MAX_STARS_COUNTED = 3;

export type TimedTrack = Track & { seconds: number };

/** A random order that leans toward starred tracks, and has no artist twice before the others have had a turn. */
export function fillOrder(
  candidates: TimedTrack[],
  present: Track[],
  stars: ReadonlyMap<TrackId, number>,
  random = Math.random,
): TimedTrack[] {
  const turns = new Map<string, number>();
  const takeTurn = (track: Track) => {
    const artist = fold(leadArtistOf(track));
    const turn = turns.get(artist) ?? 0;
    turns.set(artist, turn + 1);
    return turn;
  };
  // An artist who is already there waits one round, however many tracks they have.
  for (const track of present) turns.set(fold(leadArtistOf(track)), 1);
  const weightOf = ({ id }: Track) => 1 + WEIGHT_PER_STAR * Math.min(stars.get(id) ?? 0, MAX_STARS_COUNTED);
  return candidates
    .map((track) => ({ track, draw: -Math.log(1 - random()) / weightOf(track) }))
    .sort((a, b) => a.draw - b.draw)
    .map(({ track }) => ({ track, turn: takeTurn(track) }))
    .sort((a, b) => a.turn - b.turn)
    .map(({ track }) => track);
}

/** The tracks, from as early in the list as will do, whose lengths add up most nearly to `seconds`. */
function nearestSum(tracks: TimedTrack[], seconds: number): TimedTrack[] {
  /** For each sum that can be made, the last of the tracks that first made it. */
  const lastOf = new Map<number, TimedTrack | null>([[0, null]]);
  let best = 0;
  for (const track of tracks) {
    for (const before of [...lastOf.keys()]) {
      const sum = before + track.seconds;
      if (before >= seconds || lastOf.has(sum)) continue;
      lastOf.set(sum, track);
      if (Math.abs(sum - seconds) < Math.abs(best - seconds)) best = sum;
    }
    if (Math.abs(best - seconds) <= NEAR_ENOUGH_SECONDS) break;
  }
  const chosen: TimedTrack[] = [];
  for (let track = lastOf.get(best); track; track = lastOf.get(best)) {
    chosen.unshift(track);
    best -= track.seconds;
  }
  return chosen;
}

/** Takes tracks in the given order until they last `seconds`, as nearly as they allow. */
export function fillTo(ordered: TimedTrack[], seconds: number): TimedTrack[] {
  const median = ordered.map((track) => track.seconds).sort((a, b) => a - b)[ordered.length >> 1] ?? 0;
  const lastStretch = Math.min(
    Math.max(MIN_LAST_STRETCH_SECONDS, TRACKS_IN_LAST_STRETCH * median),
    MAX_LAST_STRETCH_SECONDS,
  );
  const [taken, others]: [TimedTrack[], TimedTrack[]] = [[], []];
  let left = seconds;
  for (const track of ordered) {
    const isTaken = left > lastStretch && left - track.seconds >= lastStretch / 2;
    (isTaken ? taken : others).push(track);
    if (isTaken) left -= track.seconds;
  }
  return [...taken, ...nearestSum(others.slice(0, MAX_TRIED_FOR_LAST_STRETCH), left)];
}
