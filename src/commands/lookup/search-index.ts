import type { FilledCatalog } from '../../music/catalog.ts';
import type { CatalogIndex } from '../../search/catalog-search.ts';
import { Refusal } from '../../support/errors.ts';
import type { Context } from '../shared/context.ts';

const WAIT_TO_SUGGEST_MS = 1200;
const WAIT_TO_ANSWER_MS = 120_000;

/** A cold index answers from what it has so far, since a suggestion cannot wait. */
export const indexSoFar = ({ search }: Context, catalog: FilledCatalog): Promise<CatalogIndex> =>
  search.open(catalog, WAIT_TO_SUGGEST_MS);

/** A command can be deferred, and half an index could give a wrong match. */
export async function wholeIndex({ search }: Context, catalog: FilledCatalog): Promise<CatalogIndex> {
  const index = await search.open(catalog, WAIT_TO_ANSWER_MS);
  if (index.complete) return index;
  throw new Refusal(
    'The search is still reading this catalogue. Try again in a minute, or browse with /artists.',
  );
}
