import type { Store } from '../../data/store.ts';
import type { FilledCatalog, Listing } from '../../music/catalog.ts';
import { artistsOf } from '../../music/credits.ts';
import { fillOrder, fillTo, type TimedTrack } from '../../music/fill.ts';
import type { ChangeId, PlaylistId, TrackId } from '../../music/ids.ts';
import { formatLength } from '../../music/lengths.ts';
import { fold, genreKey } from '../../music/names.ts';
import { sizeOf } from '../../music/playlist.ts';
import { listedGenres, type Track } from '../../music/track.ts';
import type { Years } from '../../music/years.ts';
import { Refusal } from '../../support/errors.ts';
import { pluralize } from '../../support/words.ts';
import type { Actor, Deps } from '../context.ts';
import { requirePlaylist } from './access.ts';
import { newEntry } from './create.ts';
import { refuseOverfull } from './entries.ts';
import { performChange } from './perform.ts';
import { withoutRepeats } from './repeats.ts';
import { changeToUndo } from './undo.ts';

const WITHIN_SECONDS = 60;
/** Enough is read for this many times the length, so that there is a choice of artists and of lengths. */
const CHOICE_FACTOR = 3;
const MIN_CANDIDATES = 300;
const MAX_TRACKS_READ = 20_000;
const MAX_STARRED_READ = 100;

export interface FillRequest {
  catalog: FilledCatalog;
  minutes: number;
  genre: Listing | null;
  artist: Listing | null;
  years: Years | null;
  stars: ReadonlyMap<TrackId, number>;
}

const fits = ({ genre, artist, years }: FillRequest, track: Track): track is TimedTrack =>
  track.seconds !== null &&
  (!years || (track.year !== null && track.year >= years[0] && track.year <= years[1])) &&
  (!genre || listedGenres(track).some((name) => genreKey(name) === genreKey(genre.name))) &&
  (!artist || artistsOf(track).some((name) => fold(name) === fold(artist.name)));

/** The smallest list that holds all that fits, unless a sample of the catalogue would meet enough of it sooner. */
function sourceFor({ tracks }: Store, { catalog: { catalogId, tracks: total }, genre, artist }: FillRequest) {
  const count = Math.min(genre?.count ?? total, artist?.count ?? total);
  if (count > MAX_TRACKS_READ || count > (MIN_CANDIDATES * total) / count || !(genre || artist))
    return { pages: tracks.sample(catalogId), isSample: true };
  const pages =
    genre?.count === count
      ? tracks.ofGenre(catalogId, genre.name)
      : tracks.ofArtist(catalogId, artist?.name ?? '');
  return { pages, isSample: false };
}

/** The starred tracks that fit, and a fair share of the others, none of them a song that is there already. */
async function candidatesFor(store: Store, request: FillRequest, present: Track[], seconds: number) {
  const mostStarred = [...request.stars].sort((a, b) => b[1] - a[1]).slice(0, MAX_STARRED_READ);
  const starred = await store.tracks.byIds(request.catalog.catalogId, new Map(mostStarred).keys());
  const fresh = await withoutRepeats(present);
  const found = await fresh([...starred.values()].filter((track) => fits(request, track)));
  const { pages, isSample } = sourceFor(store, request);
  let read = 0;
  for await (const page of pages) {
    found.push(...(await fresh(page.filter((track) => fits(request, track)))));
    read += page.length;
    const isEnough = found.length >= MIN_CANDIDATES && sizeOf(found).seconds >= CHOICE_FACTOR * seconds;
    if (isSample && (isEnough || read >= MAX_TRACKS_READ)) break;
  }
  return found;
}

/** Tops a playlist up to a length. Given an earlier fill in place of the playlist, it replaces what that added. */
export function fillPlaylist(
  deps: Deps,
  actor: Actor,
  target: { playlistId: PlaylistId } | { earlier: ChangeId },
  request: FillRequest,
) {
  const { store } = deps;
  return performChange(deps, actor, 'fill', async () => {
    const earlier =
      'earlier' in target ? await changeToUndo(store, actor.userId, target.earlier, 'fill') : null;
    const playlistId = 'playlistId' in target ? target.playlistId : (earlier?.playlistId as PlaylistId);
    const playlist = await requirePlaylist(store, actor, playlistId, 'edit');
    const replaced = new Set(earlier?.added.map(({ id }) => id));
    const entries = await store.entries.all(playlist);
    const removed = entries.filter(({ id }) => replaced.has(id));
    const present = entries.filter(({ id }) => !replaced.has(id)).map(({ track }) => track);
    const size = sizeOf(present);
    const missing = request.minutes * 60 - size.seconds;
    if (missing < WITHIN_SECONDS) {
      throw new Refusal(
        `“${playlist.name}” already lasts ${formatLength(size.seconds)}. Ask for more than ${pluralize(Math.ceil(size.seconds / 60), 'minute')}.`,
      );
    }

    const candidates = await candidatesFor(store, request, present, missing);
    const tried = new Set(removed.map(({ track }) => track.id));
    const ordered = fillOrder(candidates, present, request.stars);
    const tracks = fillTo(
      [...ordered.filter(({ id }) => !tried.has(id)), ...ordered.filter(({ id }) => tried.has(id))],
      missing,
    );
    if (tracks.length === 0) {
      throw new Refusal(
        candidates.length > 0
          ? `Every matching track is too long for the ${formatLength(missing)} that is missing. Ask for more minutes.`
          : 'No track was found that matches, has a known length and is not in the playlist already. Leave out the genre, artist or years, or choose others.',
      );
    }
    refuseOverfull(deps, playlist, present.length, tracks.length);
    const seconds = size.seconds + sizeOf(tracks).seconds;
    return {
      playlist,
      steps: {
        added: tracks.map((track, row) => newEntry(actor, track, row)),
        removed,
        ...(earlier && { undoes: { id: earlier.id, kind: earlier.kind } }),
      },
      details: {
        entries: present.length + tracks.length,
        seconds,
        untimed: size.entries - size.timed,
        isShort: Math.abs(seconds - request.minutes * 60) > WITHIN_SECONDS,
      },
    };
  });
}
