import pMap from 'p-map';
import type { Deps } from '../actions/context.ts';
import { findSongs } from '../actions/playlists/match.ts';
import { LOOKUPS_IN_FLIGHT } from '../data/catalog/tracks.ts';
import type { Library } from '../library/library.ts';
import type { CatalogId } from '../music/ids.ts';
import type { PlayableTrack } from '../music/queue.ts';
import type { Track } from '../music/tracks/track.ts';

export interface ResolveDeps extends Deps {
  library: Library;
}

/** Judges by a catalogue's track alone, without asking the library whether the file is still there. */
export const hasAudio = ({ library }: ResolveDeps, track: Track): boolean => library.audioOf(track) !== null;

/** Null unless the library has this very track. */
async function asPlayable(
  { library }: ResolveDeps,
  track: Track | null | undefined,
  isInCatalog = true,
): Promise<PlayableTrack | null> {
  const audio = track && (isInCatalog ? library.audioOf(track) : library.audioOfOwnTrack(track));
  return audio && (await library.has(audio)) ? { track, audio, isInCatalog } : null;
}

export const playableOf = (deps: ResolveDeps, tracks: (Track | null | undefined)[]) =>
  pMap(tracks, (track) => asPlayable(deps, track), { concurrency: LOOKUPS_IN_FLIGHT });

/** What to play for each track: the catalogue's own, else the same song, else a file that the track names. */
export async function resolveSongs(
  deps: ResolveDeps,
  catalogId: CatalogId | null,
  tracks: Track[],
): Promise<(PlayableTrack | null)[]> {
  const { store } = deps;
  const current = await store.tracks.byIds(catalogId, new Set(tracks.map(({ id }) => id)));
  const own = await playableOf(
    deps,
    tracks.map(({ id }) => current.get(id)),
  );
  const rest = tracks.filter((_, at) => !own[at]);
  const matches = catalogId ? await findSongs(store, catalogId, rest, (track) => hasAudio(deps, track)) : [];
  const songs = await playableOf(deps, matches);
  const songFor = new Map(rest.map((track, at) => [track, songs[at]]));
  return pMap(
    tracks,
    (track, at) => own[at] ?? songFor.get(track) ?? asPlayable(deps, { ...track, audio: null }, false),
    { concurrency: LOOKUPS_IN_FLIGHT },
  );
}

/** As `resolveSongs`, for a track that is asked for by itself, and so is worth a question to its address. */
export async function resolveOne(deps: ResolveDeps, catalogId: CatalogId | null, asked: Track) {
  const [found] = await resolveSongs(deps, catalogId, [asked]);
  const track = !found && catalogId && (await deps.store.tracks.byId(catalogId, asked.id));
  const audio = track && (await deps.library.discover(track));
  return audio ? { track, audio, isInCatalog: true } : (found ?? null);
}
