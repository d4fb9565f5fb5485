import type { Choice } from '../../discord/interactions/handlers.ts';
import { MAX_OPTIONS } from '../../discord/replies/message.ts';
import type { FilledCatalog, Listing } from '../../music/catalog.ts';
import { artistIdOf } from '../../music/ids.ts';
import { tidy } from '../../music/names.ts';
import type { CatalogIndex, SearchResult } from '../../search/catalog-search.ts';
import { Refusal } from '../../support/errors.ts';
import type { Offer } from '../../views/shared/offers.ts';
import { artistId, genreId } from '../../views/shared/routes.ts';
import { type Context, findCatalog, refuseIfOutdated } from '../shared/context.ts';
import { MAX_OFFERS, pickOne } from './ambiguous.ts';
import { asChoices, isNameOf, MAX_CANDIDATES, withoutTag } from './choices.ts';
import { indexIfReady, wholeIndex } from './search-index.ts';

export type ListingKind = 'artist' | 'genre';

const searchIn = (
  index: CatalogIndex,
  kind: ListingKind,
  typed: string,
  limit: number,
): SearchResult<{ id: string; name: string }> =>
  kind === 'artist' ? index.artists(typed, limit) : index.genres(typed, limit);

const offerOf = ({ id, name }: { id: string; name: string }): Offer => ({ label: name, value: id });

async function matchingListings(kind: ListingKind, typed: string, context: Context) {
  const catalog = await findCatalog(context);
  return catalog ? searchIn(await indexIfReady(context, catalog), kind, typed, MAX_OPTIONS).hits : [];
}

export const suggestListings =
  (kind: ListingKind) =>
  async (typed: string, context: Context): Promise<Choice[]> =>
    asChoices((await matchingListings(kind, typed, context)).map(offerOf));

/** For an option that also takes a new name: what was typed comes first, so Enter never swaps it for another. */
export const suggestNames =
  (kind: ListingKind) =>
  async (typed: string, context: Context): Promise<Choice[]> => {
    const names = new Set([
      tidy(typed),
      ...(await matchingListings(kind, typed, context)).map(({ name }) => name),
    ]);
    return [...names].filter(Boolean).map((name) => ({ name, value: name }));
  };

async function byId(
  { store: { listings } }: Context,
  { catalogId }: FilledCatalog,
  kind: ListingKind,
  text: string,
) {
  if (kind === 'artist') {
    const id = artistId.safeParse(text).data;
    return id ? listings.artistById(catalogId, id) : null;
  }
  const id = genreId.safeParse(text).data;
  return id ? listings.genreById(catalogId, id) : null;
}

export async function requireListing(
  context: Context,
  catalog: FilledCatalog,
  kind: ListingKind,
  id: string,
): Promise<Listing> {
  const listing = await byId(context, catalog, kind, id);
  if (listing) return listing;
  if (kind === 'artist') await refuseIfOutdated(context, catalog);
  throw new Refusal(`That ${kind} is no longer in the catalogue. /${kind}s lists those that are.`);
}

/** The artist or genre that a picked choice or a typed name means. */
export async function resolveListing(
  context: Context,
  catalog: FilledCatalog,
  kind: ListingKind,
  typed: string,
): Promise<Listing> {
  const named = (name: string) => context.store.listings[kind](catalog.catalogId, name);
  const exact =
    (await byId(context, catalog, kind, typed)) ??
    (typed && ((await named(typed)) ?? (await named(`The ${typed}`))));
  if (exact) return exact;
  const lead =
    kind === 'artist' && (await context.store.listings.artistById(catalog.catalogId, artistIdOf(typed)));
  if (lead) return lead;
  const index = await wholeIndex(context, catalog);
  const words = withoutTag(typed);
  const candidates = words === typed ? [] : searchIn(index, kind, words, MAX_CANDIDATES).hits;
  const hit =
    candidates.find((each) => isNameOf(offerOf(each), typed)) ??
    pickOne(kind, typed, searchIn(index, kind, typed, MAX_OFFERS), offerOf, `/${kind}s lists them all.`);
  return requireListing(context, catalog, kind, hit.id);
}
