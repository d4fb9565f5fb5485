import type { FilledCatalog } from '../../music/catalog.ts';
import type { CatalogIndex } from '../../search/catalog-search.ts';
import { nothingFound } from '../../search/matching/find.ts';
import { Refusal } from '../../support/errors.ts';
import type { Context } from '../shared/context.ts';

const WAIT_TO_SUGGEST_MS = 1500;
const WAIT_TO_ANSWER_MS = 120_000;

const NO_INDEX: CatalogIndex = {
  tracks: nothingFound,
  artists: nothingFound,
  albums: nothingFound,
  genres: nothingFound,
};

/** A suggestion cannot wait long, and finding nothing is better than a wrong first choice. */
export async function indexIfReady({ search }: Context, catalog: FilledCatalog): Promise<CatalogIndex> {
  return (await search.open(catalog, WAIT_TO_SUGGEST_MS)) ?? NO_INDEX;
}

/** A command can be deferred, so it waits. */
export async function wholeIndex({ search }: Context, catalog: FilledCatalog): Promise<CatalogIndex> {
  const index = await search.open(catalog, WAIT_TO_ANSWER_MS);
  if (index) return index;
  throw new Refusal(
    'The search is still reading this catalogue. Try again in a minute, or browse with /artists.',
  );
}
