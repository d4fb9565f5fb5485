import type { Store } from '../../data/store.ts';
import type { FilledCatalog, Listing } from '../../music/catalog.ts';
import type { ChangeId, PlaylistId, TrackId } from '../../music/ids.ts';
import { fold, genreKey } from '../../music/names.ts';
import { fillOrder, fillTo, type TimedTrack } from '../../music/playlists/fill.ts';
import { sizeOf } from '../../music/playlists/playlist.ts';
import { artistsOf } from '../../music/tracks/credits.ts';
import { formatLength } from '../../music/tracks/lengths.ts';
import { listedGenres, type Track } from '../../music/tracks/track.ts';
import type { Years } from '../../music/tracks/years.ts';
import { Refusal } from '../../support/errors.ts';
import { pluralize } from '../../support/words.ts';
import type { Actor, Deps } from '../context.ts';
import { requirePlaylist } from './access.ts';
import { newEntries } from './create.ts';
import { refuseTooManyEntries } from './limits.ts';
import { performChange } from './perform.ts';
import { withoutRepeats } from './repeats.ts';
import { changeToUndo } from './undo.ts';

const WITHIN_SECONDS = 60;
/** Enough is read for this many times the length, so that there is a choice of artists and of lengths. */
const CHOICE_FACTOR = 3;
const MIN_CANDIDATES = 300;
const MAX_LIST_READ = 20_000;
const MAX_STARRED_READ = 100;

export interface FillRequest {
  catalog: FilledCatalog;
  minutes: number;
  genre: Listing | null;
  artist: Listing | null;
  years: Years | null;
  /** The most starred first. */
  stars: ReadonlyMap<TrackId, number>;
}

const fits = ({ genre, artist, years }: FillRequest, track: Track): track is TimedTrack =>
  track.seconds !== null &&
  (!years || (track.year !== null && track.year >= years[0] && track.year <= years[1])) &&
  (!genre || listedGenres(track).some((name) => genreKey(name) === genreKey(genre.name))) &&
  (!artist || artistsOf(track).some((name) => fold(name) === fold(artist.name)));

/** The shorter of the genre's and the artist's lists, unless a sample of the catalogue is less to read. */
function sourceFor({ tracks }: Store, { catalog, genre, artist }: FillRequest) {
  const sample = () => ({ pages: tracks.sample(catalog.catalogId), isSample: true });
  const shorter = genre && artist && artist.count < genre.count ? artist : (genre ?? artist);
  if (!shorter) return sample();
  const shareOfCatalog = shorter.count / catalog.tracks;
  const sampleNeeded = MIN_CANDIDATES / shareOfCatalog;
  if (shorter.count > Math.min(sampleNeeded, MAX_LIST_READ)) return sample();
  const pages = tracks[shorter === genre ? 'ofGenre' : 'ofArtist'](catalog.catalogId, shorter.name);
  return { pages, isSample: false };
}

/** The starred tracks that fit, and a fair share of the others, none of them a song that is there already. */
async function candidatesFor(store: Store, request: FillRequest, present: Track[], seconds: number) {
  const mostStarred = [...request.stars.keys()].slice(0, MAX_STARRED_READ);
  const starred = await store.tracks.byIds(request.catalog.catalogId, mostStarred);
  const fresh = await withoutRepeats(present);
  const found = await fresh([...starred.values()].filter((track) => fits(request, track)));
  const { pages, isSample } = sourceFor(store, request);
  for await (const page of pages) {
    found.push(...(await fresh(page.filter((track) => fits(request, track)))));
    const isEnough = found.length >= MIN_CANDIDATES && sizeOf(found).seconds >= CHOICE_FACTOR * seconds;
    // A sample goes on through the whole catalogue, so a narrow choice misses no track.
    if (isSample && isEnough) break;
  }
  return found;
}

/** An earlier fill stands for its playlist, and what it added is replaced. */
export type FillTarget = { playlistId: PlaylistId } | { earlier: ChangeId };

export interface Filling {
  entries: number;
  seconds: number;
  /** Entries of unknown length, which `seconds` leaves out. */
  untimed: number;
  isOffTarget: boolean;
}

async function resolveTarget(store: Store, { userId }: Actor, target: FillTarget) {
  if ('playlistId' in target) return { playlistId: target.playlistId, earlier: null };
  const earlier = await changeToUndo(store, userId, target.earlier, 'fill');
  return { playlistId: earlier.playlistId, earlier };
}

/** Tops a playlist up to a length. */
export function fillPlaylist(deps: Deps, actor: Actor, target: FillTarget, request: FillRequest) {
  const { store, settings } = deps;
  return performChange<Filling>(deps, actor, 'fill', async () => {
    const { playlistId, earlier } = await resolveTarget(store, actor, target);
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
    refuseTooManyEntries(settings, playlist, present.length, tracks.length);
    const seconds = size.seconds + sizeOf(tracks).seconds;
    return {
      playlist,
      steps: {
        added: newEntries(actor, tracks),
        removed,
        ...(earlier && { undoes: { id: earlier.id, kind: earlier.kind } }),
      },
      details: {
        entries: present.length + tracks.length,
        seconds,
        untimed: size.entries - size.timed,
        isOffTarget: Math.abs(seconds - request.minutes * 60) > WITHIN_SECONDS,
      },
    };
  });
}
