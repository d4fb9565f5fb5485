// The one option of /play. A kind's name before a colon, as in "Album: Arrival", says what is meant.

import type { Choice } from '../../discord/interactions/handlers.ts';
import { MAX_OPTIONS } from '../../discord/replies/message.ts';
import type { FilledCatalog } from '../../music/catalog.ts';
import { parseTrackId } from '../../music/ids.ts';
import { fold } from '../../music/names.ts';
import { albumOf } from '../../music/tracks/album.ts';
import { hasAudio } from '../../player/resolve.ts';
import type { CatalogIndex, SearchResult } from '../../search/catalog-search.ts';
import { searchList } from '../../search/matching/list-search.ts';
import { Refusal } from '../../support/errors.ts';
import { capitalized } from '../../support/words.ts';
import { albumLabel } from '../../views/catalog/albums.ts';
import { playlistLabel } from '../../views/playlists/playlists.ts';
import { type Offer, shortLabel } from '../../views/shared/offers.ts';
import { PLAY_KINDS, type PlayKind } from '../../views/shared/routes.ts';
import { type Context, findCatalog, requireGuild } from '../shared/context.ts';
import { AmbiguousOption, MAX_OFFERS, questionFor } from './ambiguous.ts';
import { preferAudible } from './audible.ts';
import { asChoices, isNameOf, withoutTag } from './choices.ts';
import { searchByLink } from './link.ts';
import { playlistsOf } from './playlist.ts';
import { indexIfReady, wholeIndex } from './search-index.ts';
import { trackOffers, tracksMeantBy } from './track-labels.ts';

const MAX_OF_A_KIND = 4;
/** How many tracks are looked through for some with audio, before anything is typed. */
const TRACKS_SAMPLED = 1000;
const KIND_FIRST = new RegExp(`^(${PLAY_KINDS.join('|')}): ?(.+)$`, 'i');
/** An artist's, album's or genre's id, or a playlist's. */
const LIST_ID = /^(?:[\w-]{16}|[\da-f-]{36})$/;
const QUALITIES = ['match', 'typo', 'near'] as const;

interface Candidate extends Offer {
  kind: PlayKind;
  id: string;
  /** What a member would type for exactly this one. */
  name: string;
  quality: SearchResult<unknown>['quality'];
}

function candidateOf(kind: PlayKind, name: string, offer: Offer, quality: Candidate['quality']): Candidate {
  const prefix = kind === 'track' ? '' : `${capitalized(kind)}: `;
  return {
    kind,
    id: offer.value,
    name,
    quality,
    label: prefix + offer.label,
    shorten: (max) => prefix + shortLabel(offer, max - prefix.length),
    value: kind === 'track' ? offer.value : `${kind}:${offer.value}`,
  };
}

const candidatesOf = <T extends { id: string; name: string }>(
  kind: PlayKind,
  { hits, quality }: Pick<SearchResult<T>, 'hits' | 'quality'>,
  labelOf = (hit: T) => hit.name,
): Candidate[] =>
  hits.map((hit) => candidateOf(kind, hit.name, { label: labelOf(hit), value: hit.id }, quality));

/** Playlists, artists, albums and genres. */
async function findLists(context: Context, index: CatalogIndex | null, words: string, limit: number) {
  const playlists = searchList(await playlistsOf(context), words, playlistLabel, limit);
  return [
    ...candidatesOf('playlist', playlists, playlistLabel),
    ...(index ? candidatesOf('artist', index.artists(words, limit)) : []),
    ...(index ? candidatesOf('album', index.albums(words, limit), albumLabel) : []),
    ...(index ? candidatesOf('genre', index.genres(words, limit)) : []),
  ];
}

const trackCandidates = (
  found: Parameters<typeof trackOffers>[0] & Pick<Candidate, 'quality'>,
): Candidate[] =>
  trackOffers(found).map((offer, at) =>
    candidateOf('track', found.hits[at]?.title ?? '', offer, found.quality),
  );

function bestOfKind(kind: PlayKind | null, all: Candidate[]): Candidate[] {
  const candidates = all.filter((candidate) => !kind || candidate.kind === kind);
  const best = QUALITIES.find((quality) => candidates.some((candidate) => candidate.quality === quality));
  return candidates.filter(({ quality }) => quality === best);
}

/** The member's playlists, then albums and tracks that can be heard. */
async function beforeTyping(context: Context, catalog: FilledCatalog | null): Promise<Candidate[]> {
  const [playlists, sample] = await Promise.all([
    findLists(context, null, '', 2 * MAX_OF_A_KIND),
    catalog ? context.store.tracks.some(catalog.catalogId, TRACKS_SAMPLED) : [],
    // Starts loading the index, since the first key is about to be typed.
    catalog && context.search.open(catalog, 0),
  ]);
  const hits = sample.filter((track) => hasAudio(context, track)).slice(0, MAX_OPTIONS);
  const albums = [
    ...new Map(hits.flatMap((track) => albumOf(track) ?? []).map((album) => [album.id, album])).values(),
  ];
  return [
    ...playlists,
    ...candidatesOf('album', { hits: albums.slice(0, MAX_OF_A_KIND), quality: 'match' }, albumLabel),
    ...trackCandidates({ hits, quality: 'match' }),
  ];
}

function splitKind(typed: string): { kind: PlayKind | null; words: string } {
  const [, kind, words = typed] = KIND_FIRST.exec(typed) ?? [];
  return { kind: (kind?.toLowerCase() as PlayKind | undefined) ?? null, words };
}

const isExactly = (typed: string) => (candidate: Candidate) =>
  fold(candidate.name) === fold(typed) || isNameOf(candidate, typed);

export async function suggestPlayable(typed: string, context: Context): Promise<Choice[]> {
  if (!context.library.isOpen) return [];
  const catalog = await findCatalog(context);
  if (!typed.trim()) return asChoices((await beforeTyping(context, catalog)).slice(0, MAX_OPTIONS));
  const { kind, words } = splitKind(typed.trim());
  const index = catalog && (await indexIfReady(context, catalog));
  const stars = await context.starCounts.recent(requireGuild(context));
  const lists = await findLists(context, index, words, kind ? MAX_OPTIONS : MAX_OF_A_KIND);
  const tracks = index ? trackCandidates(index.tracks(words, { limit: MAX_OPTIONS, stars })) : [];
  const found = bestOfKind(kind, [...lists, ...tracks]);
  const exactFirst = [...new Set([...found.filter(isExactly(words)), ...found])];
  return asChoices((await preferAudible(context, catalog?.catalogId, exactFirst)).slice(0, MAX_OPTIONS));
}

/** The tracks that the words may mean. One that matches only by its album's name is no rival to that album. */
function tracksBeside(lists: Candidate[], index: CatalogIndex, words: string): Candidate[] {
  const found = tracksMeantBy(words, (text, limit) => index.tracks(text, { limit, copiesAreOne: true }));
  const hasAlbum = lists.some(({ kind }) => kind === 'album');
  const rivals = hasAlbum ? found.hits.slice(0, found.byName) : found.hits;
  const hits = found.clear && rivals.includes(found.clear) ? [found.clear] : rivals;
  return trackCandidates({ ...found, hits });
}

/** The kind and id of what a picked choice or typed words mean. Whoever uses it checks that it is still there. */
export async function resolvePlayable(context: Context, typed: string): Promise<[PlayKind, string]> {
  if (parseTrackId(typed)) return ['track', typed];
  const { kind, words } = splitKind(typed);
  const isPickedChoice = kind && typed === `${kind}:${words}` && LIST_ID.test(words);
  if (isPickedChoice) return [kind, words];

  const linked = await searchByLink(context, typed);
  if (linked?.clear) return ['track', linked.clear.id];
  if (linked) throw new AmbiguousOption('what', questionFor('track', typed, linked), trackOffers(linked));

  const catalog = await findCatalog(context);
  const index = catalog && (await wholeIndex(context, catalog));
  const lists = await findLists(context, index, withoutTag(words), MAX_OFFERS);
  const tracks = index ? tracksBeside(lists, index, words) : [];
  const candidates = bestOfKind(kind, [...lists, ...tracks]);
  const exact = candidates.filter((candidate) => isExactly(words)(candidate) || isNameOf(candidate, typed));
  const [first, ...rivals] = await preferAudible(
    context,
    catalog?.catalogId,
    exact.length > 0 ? exact : candidates,
  );
  if (!first)
    throw new Refusal(`Nothing matches “${typed}”. Try fewer words, or pick one of the suggestions.`);
  if (rivals.length === 0 && first.quality !== 'near') return [first.kind, first.id];
  throw new AmbiguousOption(
    'what',
    questionFor('name', typed, first),
    [first, ...rivals].slice(0, MAX_OFFERS),
  );
}
