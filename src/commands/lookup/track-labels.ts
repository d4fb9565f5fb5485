import type { SearchResult, TrackHit } from '../../search/catalog-search.ts';
import type { Offer } from '../../views/shared/offers.ts';
import { trackLabel } from '../../views/shared/track-text.ts';
import { MAX_OFFERS } from './ambiguous.ts';
import { isNameOf, MAX_CANDIDATES, withoutTag } from './choices.ts';

export const areNamesakes = (a: TrackHit, b: TrackHit): boolean =>
  a.title === b.title && a.artist === b.artist;

export function trackOffer(track: TrackHit, prefix = ''): Offer {
  const shorten = (max: number) => trackLabel(track, max, prefix);
  return { label: shorten(Number.POSITIVE_INFINITY), shorten, value: track.id };
}

const withAlbum = (hit: TrackHit): TrackHit => ({
  ...hit,
  artist: `${hit.artist} · ${hit.album ?? 'no album'}`,
});

/** The album is named where it tells namesakes apart, and where the track was found by it. */
export function trackOffers({
  hits,
  byName = hits.length,
}: Pick<SearchResult<TrackHit>, 'hits' | 'byName'>): Offer[] {
  const hasNamesake = (hit: TrackHit) => hits.some((other) => other !== hit && areNamesakes(other, hit));
  return hits.map((hit, at) => trackOffer(at >= byName || hasNamesake(hit) ? withAlbum(hit) : hit));
}

export const mayBeLabel = (typed: string): boolean => typed.includes(' — ');

const ALBUM_IN_LABEL = /(?<= — .+) · .+?(?=( \([\d:]+\))?$)/;

/** The text without what a label adds and no search finds. */
export const searchWords = (typed: string): string =>
  mayBeLabel(typed) ? withoutTag(typed).replace(ALBUM_IN_LABEL, '') : typed;

/** The tracks that have the text as their label or, failing that, those that match it. */
export function tracksMeantBy<T extends TrackHit>(
  typed: string,
  search: (words: string, limit: number) => SearchResult<T>,
): SearchResult<T> {
  const words = searchWords(typed);
  const isLabelOf = (hit: T) => [hit, withAlbum(hit)].some((each) => isNameOf(trackOffer(each), typed));
  const [labelled, ...rivals] = mayBeLabel(typed) ? search(words, MAX_CANDIDATES).hits.filter(isLabelOf) : [];
  if (labelled) {
    const hits = [labelled, ...rivals].slice(0, MAX_OFFERS);
    return {
      hits,
      quality: 'match',
      clear: rivals.length > 0 ? null : labelled,
      more: rivals.length >= MAX_OFFERS,
    };
  }
  const found = search(words, MAX_OFFERS);
  // The track that an album or a tag singled out is gone, and a namesake is no stand-in for it.
  return words === typed || found.hits.length === 0 ? found : { ...found, quality: 'near', clear: null };
}
