import { namesInPreview, type Preview } from '../../actions/links/previews.ts';
import { findSongs } from '../../actions/playlists/match.ts';
import type { FilledCatalog } from '../../music/catalog.ts';
import { ownLink } from '../../music/links/links.ts';
import {
  hasPlaceholderTitle,
  type LinkNames,
  linkTrack,
  parseOwnTrack,
} from '../../music/links/own-track.ts';
import { parseServiceLink, SERVICE_NAMES, type ServiceLink } from '../../music/links/service-links.ts';
import { tidy } from '../../music/names.ts';
import { UNKNOWN_ARTIST } from '../../music/tracks/credits.ts';
import { isSameSong, songOf } from '../../music/tracks/song.ts';
import { type TitleSense, titleSenseOf } from '../../music/tracks/song-keys.ts';
import { type Track, withFallback } from '../../music/tracks/track.ts';
import type { SearchResult, TrackHit } from '../../search/catalog-search.ts';
import { clip } from '../../support/clip.ts';
import { Refusal } from '../../support/errors.ts';
import { DAY_SECONDS } from '../../support/time.ts';
import { type Context, findCatalog } from '../shared/context.ts';
import { MAX_OFFERS } from './ambiguous.ts';
import { MAX_CANDIDATES } from './choices.ts';
import { wholeIndex } from './search-index.ts';

export const LOOKUPS_AT_ONCE = 5;
/** All from a title's first bracket or dash on. */
const NOTES = / (?:[([]|[-–—/] ).*/;

export interface Addable {
  track: Track;
  isInCatalog: boolean;
}

/** The link of an album, a playlist or an artist. */
export class NotATrack extends Refusal {
  /** Such as "an album on Spotify". */
  readonly target: string;

  constructor({ service, kind }: ServiceLink) {
    const target = `${kind === 'playlist' ? 'a' : 'an'} ${kind} on ${SERVICE_NAMES[service]}`;
    const tool =
      service === 'spotify' && kind === 'playlist' ? 'Exportify' : 'a transfer service such as TuneMyMusic';
    const wayForward =
      kind === 'artist'
        ? 'Share one of their tracks instead.'
        : `To bring in all of it, save it as a file with ${tool}, and give that to /playlist import.`;
    super(`That link is to ${target}, not to a track. ${wayForward}`);
    this.target = target;
  }
}

/** A service's answer is held to the limits of anything that a member types. */
function withinLimits({ settings }: Context, { title, artist, album, seconds }: LinkNames): LinkNames | null {
  const text = (name: string | null | undefined) => clip(tidy(name ?? ''), settings.MAX_FIELD_LENGTH);
  const length = seconds && seconds > 0 && seconds < DAY_SECONDS ? Math.ceil(seconds - 0.5) || 1 : null;
  return text(title)
    ? { title: text(title), artist: text(artist), album: text(album) || null, seconds: length }
    : null;
}

async function trackWithLink(
  context: Context,
  catalog: FilledCatalog,
  address: string,
): Promise<Track | null> {
  const [hit] = (await wholeIndex(context, catalog)).tracks(address, { limit: 1 }).hits;
  return hit ? context.store.tracks.byId(catalog.catalogId, hit.id) : null;
}

/** The catalogue's track that is the same song, or else the member's own. Either way it has a link. */
export async function inCatalogOrOwn(
  { store }: Context,
  catalog: FilledCatalog | null,
  own: Track,
): Promise<Addable> {
  const [song] =
    catalog && own.artist !== UNKNOWN_ARTIST ? await findSongs(store, catalog.catalogId, [own]) : [];
  if (!song) return { track: own, isInCatalog: false };
  return { track: withFallback({ ...song, musicFile: ownLink(song) }, own), isInCatalog: true };
}

/** The service is asked only where the preview names no artist. */
async function findNames(context: Context, link: ServiceLink, preview?: Preview): Promise<LinkNames | null> {
  const previewed = namesInPreview(link.service, preview);
  const answered = previewed?.artist ? null : await context.links.namesOf(link, context.caller.userId);
  const names = answered ?? previewed;
  return names && withinLimits(context, names);
}

/**
 * What a link stands for: the catalogue's track with that link, or else the same song by the best name to be had.
 * `own` is the link as `parseOwnTrack` read it, with any name that the member typed beside it.
 */
export async function resolveLink(
  context: Context,
  catalog: FilledCatalog | null,
  own: Track,
  preview?: Preview,
): Promise<Addable> {
  const pasted = parseServiceLink(own.musicFile ?? '');
  const link = pasted && (await context.links.expand(pasted, context.caller.userId));
  if (link && link.kind !== 'track' && link.kind !== 'short') throw new NotATrack(link);
  const address = link?.url ?? own.musicFile ?? '';
  const linked = catalog && (await trackWithLink(context, catalog, address));
  if (
    linked &&
    (own.artist === UNKNOWN_ARTIST || isSameSong(songOf({ ...own, musicFile: address }), songOf(linked)))
  )
    return { track: linked, isInCatalog: true };
  if (!link || own.artist !== UNKNOWN_ARTIST)
    return inCatalogOrOwn(context, catalog, { ...own, musicFile: address });

  const typed = hasPlaceholderTitle(own) ? null : { title: own.title };
  return inCatalogOrOwn(
    context,
    catalog,
    linkTrack(address, (await findNames(context, link, preview)) ?? typed),
  );
}

function areOneTitle(a: TitleSense, b: TitleSense): boolean {
  return a.isLive === b.isLive && a.possibleKeys.some((key) => b.possibleKeys.includes(key));
}

/** For a link whose service gave a title and no artist: the tracks of that title, of which a member can pick one. */
export async function namesakesOf(
  context: Context,
  catalog: FilledCatalog | null,
  { track, isInCatalog }: Addable,
): Promise<TrackHit[]> {
  const isTitleOnly = !isInCatalog && track.artist === UNKNOWN_ARTIST && !hasPlaceholderTitle(track);
  if (!catalog || !isTitleOnly) return [];
  const senseOf = (title: string) => titleSenseOf(title, () => false);
  const wanted = senseOf(track.title);
  // A search needs every word to match, and the catalogue's title may lack the notes.
  const words = track.title.replace(NOTES, '');
  const { hits } = (await wholeIndex(context, catalog)).tracks(words, { limit: MAX_CANDIDATES });
  return hits.filter(({ title }) => areOneTitle(wanted, senseOf(title))).slice(0, MAX_OFFERS - 1);
}

/** The catalogue's tracks that a link in the text may stand for. Null without a link, and a refusal without a track. */
export async function searchByLink(
  context: Context,
  typed: string,
  known?: FilledCatalog,
): Promise<SearchResult<TrackHit> | null> {
  const own = parseOwnTrack(typed);
  if (!own?.musicFile) return null;
  const catalog = known ?? (await findCatalog(context));
  const found = await resolveLink(context, catalog, own);
  if (found.isInCatalog) return { hits: [found.track], quality: 'match', clear: found.track, more: false };
  const hits = await namesakesOf(context, catalog, found);
  if (hits.length > 0) return { hits, quality: 'near', clear: null, more: false };
  const { title, artist } = found.track;
  const what = hasPlaceholderTitle(found.track)
    ? 'no track with that link'
    : `nothing like “${title}”${artist === UNKNOWN_ARTIST ? '' : ` by ${artist}`}, which that link leads to`;
  throw new Refusal(
    `The catalogue has ${what}. Try words of its title, or keep the link with /playlist add.`,
  );
}
