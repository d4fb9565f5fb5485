import { TRACK_GONE } from '../../actions/catalog/hand-edits.ts';
import type { Choice } from '../../discord/interactions/handlers.ts';
import { MAX_OPTIONS } from '../../discord/replies/message.ts';
import type { FilledCatalog } from '../../music/catalog.ts';
import { parseTrackId, type TrackId } from '../../music/ids.ts';
import type { Track } from '../../music/tracks/track.ts';
import type { SearchResult, TrackHit } from '../../search/catalog-search.ts';
import { Refusal } from '../../support/errors.ts';
import type { Offer } from '../../views/shared/offers.ts';
import { type Context, findCatalog, requireCatalog, requireGuild } from '../shared/context.ts';
import { pickOne, withoutGuess } from './ambiguous.ts';
import { markedTracks } from './audible.ts';
import { asChoices } from './choices.ts';
import { searchByLink } from './link.ts';
import { indexIfReady, wholeIndex } from './search-index.ts';
import { trackOffers, tracksMeantBy } from './track-labels.ts';
import { typedText } from './typed-text.ts';

const RECENT_CHANGES_READ = 40;
const MAX_RECENT_TRACKS = 12;

export const trackOption = typedText('Words of the title or artist');

/** The member's recent tracks, then the server's hot ones, then any, so that the box is never bare. */
async function beforeTyping(context: Context, catalog: FilledCatalog): Promise<Track[]> {
  const { store, caller, search, starCounts } = context;
  const [changes, stars] = await Promise.all([
    store.playlistChanges.summaries(caller.userId, RECENT_CHANGES_READ),
    starCounts.recent(requireGuild(context)),
    // The first key is about to be typed.
    search.open(catalog, 0),
  ]);
  const recent = [...new Set(changes.flatMap(({ trackId }) => trackId ?? []))].slice(0, MAX_RECENT_TRACKS);
  const tracks = await store.tracks.byIds(
    catalog.catalogId,
    [...new Set([...recent, ...stars.keys()])].slice(0, MAX_OPTIONS),
  );
  if (tracks.size === 0) return store.tracks.some(catalog.catalogId, MAX_OPTIONS);
  return [...tracks.values()];
}

export async function suggestTracks(typed: string, context: Context): Promise<Choice[]> {
  const catalog = await findCatalog(context);
  if (!catalog) return [];
  const choicesOf = async (offers: Offer[]) => asChoices(await markedTracks(context, catalog, offers));
  if (!typed.trim()) return choicesOf(trackOffers({ hits: await beforeTyping(context, catalog) }));
  const [index, stars] = await Promise.all([
    indexIfReady(context, catalog),
    context.starCounts.recent(requireGuild(context)),
  ]);
  return choicesOf(trackOffers(index.tracks(typed, { limit: MAX_OPTIONS, stars })));
}

export async function trackSearch(context: Context, catalog: FilledCatalog, { copiesAreOne = true } = {}) {
  const stars = await context.starCounts.recent(requireGuild(context));
  const index = await wholeIndex(context, catalog);
  return (words: string, limit: number): SearchResult<TrackHit> =>
    index.tracks(words, { limit, stars, copiesAreOne });
}

export async function requireTrack(context: Context, id: TrackId, known?: FilledCatalog): Promise<Track> {
  const track = await context.store.tracks.byId((known ?? (await requireCatalog(context))).catalogId, id);
  if (track) return track;
  throw new Refusal(TRACK_GONE);
}

/** The catalogue's track that a picked choice or typed words mean. */
export async function resolveTrack(
  context: Context,
  typed: string,
  { toChange = false } = {},
): Promise<Track> {
  const catalog = await requireCatalog(context);
  const picked = parseTrackId(typed);
  if (picked) return requireTrack(context, picked, catalog);
  const found =
    (await searchByLink(context, typed, catalog)) ??
    tracksMeantBy(typed, await trackSearch(context, catalog, { copiesAreOne: !toChange }));
  const offers = trackOffers(found);
  const offerOf = (hit: TrackHit) => offers[found.hits.indexOf(hit)] as Offer;
  const hit = pickOne(
    'track',
    typed,
    toChange ? withoutGuess(found) : found,
    offerOf,
    'Try fewer words, or browse with /artists.',
  );
  return requireTrack(context, hit.id, catalog);
}
