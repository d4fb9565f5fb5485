import type { FilledCatalog } from '../../music/catalog.ts';
import type { CatalogIndex } from '../../search/catalog-search.ts';
import { isSmall } from '../../search/index/builder.ts';
import { nothingFound } from '../../search/matching/find.ts';
import { Refusal } from '../../support/errors.ts';
import type { Context } from '../shared/context.ts';

const WAIT_TO_SUGGEST_MS = 1500;
const LOOK_AGAIN_MS = 100;
const WAIT_TO_ANSWER_MS = 120_000;

const NO_INDEX: CatalogIndex = {
  tracks: nothingFound,
  artists: nothingFound,
  albums: nothingFound,
  genres: nothingFound,
};

/** A suggestion cannot wait long, and finding nothing is better than a wrong first choice. */
export async function indexIfReady({ search }: Context, catalog: FilledCatalog): Promise<CatalogIndex> {
  const deadline = performance.now() + WAIT_TO_SUGGEST_MS;
  // The list has only tracks, and a small catalogue's index follows it within moments.
  const isWorthWaiting = () => isSmall(catalog) || !search.interim(catalog);
  while (isWorthWaiting() && performance.now() < deadline) {
    const index = await search.open(catalog, LOOK_AGAIN_MS);
    if (index) return index;
  }
  const list = search.interim(catalog);
  return list ? { ...NO_INDEX, tracks: (text, options) => list.search(text, options) } : NO_INDEX;
}

/** A command can be deferred, so it waits. */
export async function wholeIndex({ search }: Context, catalog: FilledCatalog): Promise<CatalogIndex> {
  const index = await search.open(catalog, WAIT_TO_ANSWER_MS);
  if (index) return index;
  throw new Refusal(
    'The search is still reading this catalogue. Try again in a minute, or browse with /artists.',
  );
}
