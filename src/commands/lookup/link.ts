import { namesInPreview, type Preview } from '../../actions/links/previews.ts';
import { findSongs } from '../../actions/playlists/match.ts';
import { clip } from '../../discord/text.ts';
import { UNKNOWN_ARTIST } from '../../music/credits.ts';
import { ownLink } from '../../music/links.ts';
import { fold, tidy } from '../../music/names.ts';
import { hasPlaceholderTitle, type LinkNames, linkTrack, parseOwnTrack } from '../../music/own-track.ts';
import { parseServiceLink, SERVICE_NAMES, type ServiceLink } from '../../music/service-links.ts';
import { type Track, withFallback } from '../../music/track.ts';
import type { SearchResult, TrackHit } from '../../search/catalog-search.ts';
import { Refusal } from '../../support/errors.ts';
import { DAY_SECONDS } from '../../support/time.ts';
import { type Context, findCatalog } from '../shared/context.ts';
import { MAX_OFFERS } from './ambiguous.ts';
import { wholeIndex } from './search-index.ts';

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

async function withLink(context: Context, address: string): Promise<Track | null> {
  const catalog = await findCatalog(context);
  const hit = catalog && (await wholeIndex(context, catalog)).tracks(address, { limit: 1 }).hits[0];
  return catalog && hit ? context.store.tracks.byId(catalog.catalogId, hit.id) : null;
}

/** The catalogue's track that is the same song, with the member's link unless it has one itself, or else the member's own. */
export async function inCatalogOrOwn(context: Context, own: Track): Promise<Addable> {
  const catalog = own.artist === UNKNOWN_ARTIST ? null : await findCatalog(context);
  const [song] = catalog ? await findSongs(context.store, catalog.catalogId, [own]) : [];
  if (!song) return { track: own, isInCatalog: false };
  return { track: withFallback({ ...song, musicFile: ownLink(song) }, own), isInCatalog: true };
}

/**
 * What a link stands for: the catalogue's track with that link, or else the same song by the best name to be had.
 * `own` is the link as `parseOwnTrack` read it, with any name that the member typed beside it.
 */
export async function resolveLink(context: Context, own: Track, preview?: Preview): Promise<Addable> {
  const { links, caller } = context;
  const pasted = parseServiceLink(own.musicFile ?? '');
  const link = pasted && (await links.expand(pasted, caller.userId));
  if (link && link.kind !== 'track' && link.kind !== 'short') throw new NotATrack(link);
  const address = link?.url ?? own.musicFile ?? '';
  const linked = await withLink(context, address);
  if (linked) return { track: linked, isInCatalog: true };
  if (!link || own.artist !== UNKNOWN_ARTIST) return inCatalogOrOwn(context, { ...own, musicFile: address });

  const previewed = namesInPreview(link.service, preview);
  const found = previewed?.artist ? previewed : ((await links.namesOf(link, caller.userId)) ?? previewed);
  const typed = hasPlaceholderTitle(own) ? null : { title: own.title };
  return inCatalogOrOwn(context, linkTrack(address, (found && withinLimits(context, found)) ?? typed));
}

/** For a link whose service gave a title and no artist: the tracks of that title, of which a member can pick one. */
export async function namesakesOf(context: Context, { track, isInCatalog }: Addable): Promise<TrackHit[]> {
  const isTitleOnly = !isInCatalog && track.artist === UNKNOWN_ARTIST && !hasPlaceholderTitle(track);
  const catalog = isTitleOnly && (await findCatalog(context));
  if (!catalog) return [];
  const title = track.title.replace(/ - .*remaster.*$/i, '');
  const { hits } = (await wholeIndex(context, catalog)).tracks(title, { limit: MAX_OFFERS - 1 });
  return hits.filter((hit) => [title, track.title].map(fold).includes(fold(hit.title)));
}

/** The catalogue's tracks that a link in the text may stand for. Null without a link, and a refusal without a track. */
export async function searchByLink(context: Context, typed: string): Promise<SearchResult<TrackHit> | null> {
  const own = parseOwnTrack(typed);
  if (!own?.musicFile) return null;
  const found = await resolveLink(context, own);
  if (found.isInCatalog) return { hits: [found.track], quality: 'match', clear: found.track, more: false };
  const hits = await namesakesOf(context, found);
  if (hits.length > 0) return { hits, quality: 'near', clear: null, more: false };
  const { title, artist } = found.track;
  const what = hasPlaceholderTitle(found.track)
    ? 'no track with that link'
    : `nothing like “${title}”${artist === UNKNOWN_ARTIST ? '' : ` by ${artist}`}, which that link leads to`;
  throw new Refusal(
    `The catalogue has ${what}. Try words of its title, or keep the link with /playlist add.`,
  );
}
