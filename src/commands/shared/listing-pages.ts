import type { ComponentInput } from '../../discord/handlers.ts';
import type { FilledCatalog, Listing } from '../../music/catalog.ts';
import { artistIdOf } from '../../music/ids.ts';
import { type Cursor, FIRST_PAGE } from '../../support/paging.ts';
import type { CursorParts } from '../../views/paging.ts';
import { artistTracks, genreTracks } from '../../views/tracks.ts';
import { requireListing, resolveListing } from '../lookup/listing.ts';
import { type Context, requireCatalog } from './context.ts';
import { cursorOf, paged } from './define.ts';

type Kind = 'artist' | 'genre';

async function page(
  { store }: Context,
  { catalogId, albums }: FilledCatalog,
  kind: Kind,
  listing: Listing,
  cursor: Cursor,
) {
  if (kind === 'genre')
    return genreTracks(listing, await store.tracks.pageOfGenre(catalogId, listing, cursor));
  const [tracks, ownAlbums] = await Promise.all([
    store.tracks.pageOfArtist(catalogId, listing, cursor),
    albums > 0 ? store.albums.countOfArtist(catalogId, artistIdOf(listing.name)) : 0,
  ]);
  return artistTracks(listing, tracks, ownAlbums > 0);
}

/** The first page of the tracks of the artist or genre that was typed or picked. */
export async function firstPageOf(kind: Kind, typed: string, context: Context) {
  const catalog = await requireCatalog(context);
  return page(context, catalog, kind, await resolveListing(context, catalog, kind, typed), FIRST_PAGE);
}

export const turnPageOf =
  (kind: Kind) =>
  async ([id, ...cursor]: [string, ...CursorParts], context: Context, input: ComponentInput) => {
    const catalog = await requireCatalog(context);
    return paged(
      cursor[1],
      await page(
        context,
        catalog,
        kind,
        await requireListing(context, catalog, kind, id),
        cursorOf(cursor, input),
      ),
    );
  };
