import type { ComponentInput } from '../../discord/interactions/handlers.ts';
import type { FilledCatalog, Listing } from '../../music/catalog.ts';
import { artistIdOf } from '../../music/ids.ts';
import { type Cursor, FIRST_PAGE } from '../../support/paging.ts';
import { artistTracks, genreTracks } from '../../views/catalog/tracks.ts';
import type { CursorParts } from '../../views/shared/paging.ts';
import { firstPage } from '../lookup/audible.ts';
import { type ListingKind, requireListing, resolveListing } from '../lookup/listing.ts';
import { audioFactsOfList } from './audio-facts.ts';
import { type Context, requireCatalog } from './context.ts';
import { cursorOf, paged } from './define.ts';

async function page(
  context: Context,
  catalog: FilledCatalog,
  kind: ListingKind,
  listing: Listing,
  cursor: Cursor,
) {
  const { store } = context;
  const { catalogId, albums } = catalog;
  const [tracks, ownAlbums] = await Promise.all([
    store.tracks[kind === 'genre' ? 'pageOfGenre' : 'pageOfArtist'](catalogId, listing, cursor),
    kind === 'artist' && albums > 0 ? store.albums.countOfArtist(catalogId, artistIdOf(listing.name)) : 0,
  ]);
  const readAll = () =>
    firstPage(store.tracks[kind === 'genre' ? 'ofGenre' : 'ofArtist'](catalogId, listing.name));
  const audio = await audioFactsOfList(context, { catalog, page: tracks, readAll });
  return kind === 'genre'
    ? genreTracks(listing, tracks, audio)
    : artistTracks(listing, tracks, audio, ownAlbums > 0);
}

/** The first page of the tracks of the artist or genre that was typed or picked. */
export async function firstPageOf(kind: ListingKind, typed: string, context: Context) {
  const catalog = await requireCatalog(context);
  return page(context, catalog, kind, await resolveListing(context, catalog, kind, typed), FIRST_PAGE);
}

export const turnPageOf =
  (kind: ListingKind) =>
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
