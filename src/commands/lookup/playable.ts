// The one option of /play. A kind's name before a colon, as in "Album: Arrival", says what is meant.

import type { Choice } from '../../discord/interactions/handlers.ts';
import { MAX_OPTIONS } from '../../discord/replies/message.ts';
import type { FilledCatalog } from '../../music/catalog.ts';
import { parseTrackId } from '../../music/ids.ts';
import { fold } from '../../music/names.ts';
import { albumOf } from '../../music/tracks/album.ts';
import { TRACKS_SAMPLED } from '../../player/audible-sample.ts';
import type { CatalogIndex, SearchResult } from '../../search/catalog-search.ts';
import { searchList } from '../../search/matching/list-search.ts';
import { Refusal } from '../../support/errors.ts';
import { capitalized } from '../../support/words.ts';
import { albumLabel } from '../../views/catalog/albums.ts';
import { playlistLabel } from '../../views/playlists/playlists.ts';
import { type Offer, shortLabel } from '../../views/shared/offers.ts';
import { PLAY_KINDS, type PlayKind } from '../../views/shared/routes.ts';
import { audibleSample } from '../shared/audio-facts.ts';
import { type Context, findCatalog, requireGuild } from '../shared/context.ts';
import { playableStations } from '../shared/radio.ts';
import { AmbiguousOption, MAX_OFFERS, questionFor } from './ambiguous.ts';
import { withPlayability } from './audible.ts';
import { asChoices, isNameOf, withoutTag } from './choices.ts';
import { searchByLink } from './link.ts';
import { playlistsOf } from './playlist.ts';
import { indexIfReady, wholeIndex } from './search-index.ts';
import { trackOffers, tracksMeantBy } from './track-labels.ts';

const MAX_OF_A_KIND = 4;
const KIND_FIRST = new RegExp(`^(${PLAY_KINDS.filter((kind) => kind !== 'upload').join('|')}): ?(.+)$`, 'i');
/** An artist's, album's or genre's id, or a playlist's or station's. */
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

/** Playlists, stations, artists, albums and genres. */
async function findLists(context: Context, index: CatalogIndex | null, words: string, limit: number) {
  const [playlists, stations] = await Promise.all([playlistsOf(context), playableStations(context)]);
  return [
    ...candidatesOf('playlist', searchList(playlists, words, playlistLabel, limit), playlistLabel),
    ...candidatesOf(
      'station',
      searchList(stations, words, ({ name }) => name, limit),
    ),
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

/** What is known to play, and the member's playlists. Those come first only where most tracks play. */
async function beforeTyping(context: Context, catalog: FilledCatalog | null): Promise<Candidate[]> {
  const [lists, sample] = await Promise.all([
    findLists(context, null, '', 2 * MAX_OF_A_KIND),
    audibleSample(context, catalog),
    // Starts loading the index, since the first key is about to be typed.
    catalog && context.search.open(catalog, 0),
  ]);
  const hits = sample.slice(0, MAX_OPTIONS);
  const albums = [
    ...new Map(hits.flatMap((track) => albumOf(track) ?? []).map((album) => [album.id, album])).values(),
  ];
  const playlists = lists.filter(({ kind }) => kind === 'playlist');
  const playable = [
    ...lists.filter(({ kind }) => kind === 'station'),
    ...candidatesOf('album', { hits: albums.slice(0, MAX_OF_A_KIND), quality: 'match' }, albumLabel),
    ...trackCandidates({ hits, quality: 'match' }),
  ]
    .slice(0, MAX_OPTIONS - playlists.length)
    .map((candidate) => ({ ...candidate, isPlayable: true }));
  const playsMost = 2 * sample.length > Math.min(catalog?.tracks ?? 0, TRACKS_SAMPLED);
  return playsMost ? [...playlists, ...playable] : [...playable, ...playlists];
}

/** The index's best matches may all be silent, so those that are known to play are searched too. */
async function tracksToSuggest(context: Context, catalog: FilledCatalog, index: CatalogIndex, words: string) {
  const [stars, sample] = await Promise.all([
    context.starCounts.recent(requireGuild(context)),
    audibleSample(context, catalog),
  ]);
  const found = index.tracks(words, { limit: MAX_OPTIONS, stars });
  const unseen = found.more ? sample.filter(({ id }) => !found.hits.some((hit) => hit.id === id)) : [];
  return [
    ...trackCandidates(found),
    ...trackCandidates(searchList(unseen, words, (track) => track, MAX_OPTIONS)),
  ];
}

function splitKind(typed: string): { kind: PlayKind | null; words: string } {
  const [, kind, words = typed] = KIND_FIRST.exec(typed) ?? [];
  return { kind: (kind?.toLowerCase() as PlayKind | undefined) ?? null, words };
}

const isExactly = (typed: string) => (candidate: Candidate) =>
  fold(candidate.name) === fold(typed) || isNameOf(candidate, typed);

export async function suggestPlayable(typed: string, context: Context): Promise<Choice[]> {
  const catalog = await findCatalog(context);
  if (!typed.trim()) return asChoices(await beforeTyping(context, catalog));
  const { kind, words } = splitKind(typed.trim());
  const index = catalog && (await indexIfReady(context, catalog));
  const lists = await findLists(context, index, words, kind ? MAX_OPTIONS : MAX_OF_A_KIND);
  const tracks = catalog && index ? await tracksToSuggest(context, catalog, index, words) : [];
  const found = bestOfKind(kind, [...lists, ...tracks]);
  const exactFirst = [...new Set([...found.filter(isExactly(words)), ...found])];
  const rankOf = (candidate: Candidate): number => {
    if (candidate.isPlayable !== undefined) return candidate.isPlayable ? 0 : 2;
    return isExactly(words)(candidate) ? 0 : 1;
  };
  const judged = await withPlayability(context, catalog, exactFirst);
  return asChoices(judged.sort((a, b) => rankOf(a) - rankOf(b)).slice(0, MAX_OPTIONS));
}

/** The tracks that the words may mean. One that matches only by its album's name is no rival to that album. */
function tracksBeside(lists: Candidate[], index: CatalogIndex, words: string): Candidate[] {
  const found = tracksMeantBy(words, (text, limit) => index.tracks(text, { limit, copiesAreOne: true }));
  const hasAlbum = lists.some(({ kind }) => kind === 'album');
  const rivals = hasAlbum ? found.hits.slice(0, found.byName) : found.hits;
  const hits = found.clear && rivals.includes(found.clear) ? [found.clear] : rivals;
  return trackCandidates({ ...found, hits });
}

/** What has no audio is no rival to what has. A playlist counts as having it. */
async function withoutSilent(context: Context, catalog: FilledCatalog | null, candidates: Candidate[]) {
  if (candidates.length < 2) return candidates;
  const judged = await withPlayability(context, catalog, candidates);
  const audible = judged.filter(({ kind, isPlayable }) => isPlayable || kind === 'playlist');
  const unknown = judged.filter((each) => each.isPlayable === undefined && !audible.includes(each));
  return audible.length > 0 ? [...audible, ...unknown] : candidates;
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
  const [first, ...rivals] = await withoutSilent(context, catalog, exact.length > 0 ? exact : candidates);
  if (!first)
    throw new Refusal(`Nothing matches “${typed}”. Try fewer words, or pick one of the suggestions.`);
  if (rivals.length === 0 && first.quality !== 'near') return [first.kind, first.id];
  throw new AmbiguousOption(
    'what',
    questionFor('name', typed, first),
    [first, ...rivals].slice(0, MAX_OFFERS),
  );
}
