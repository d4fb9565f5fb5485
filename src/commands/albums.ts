import type { FilledCatalog } from '../music/catalog.ts';
import { type ArtistId, artistIdOf } from '../music/ids.ts';
import { type Cursor, FIRST_PAGE } from '../support/paging.ts';
import { albumList } from '../views/catalog/albums.ts';
import { routes } from '../views/shared/routes.ts';
import { requireListing, resolveListing, suggestListings } from './lookup/listing.ts';
import { typedText } from './lookup/typed-text.ts';
import { type Context, requireUpgradedCatalog } from './shared/context.ts';
import { command, component, cursorOf, paged } from './shared/define.ts';

/** An album artist such as "Various Artists" has no tracks, and so is in no list of artists. */
async function resolveAlbumArtist(
  context: Context,
  catalog: FilledCatalog,
  typed: string,
): Promise<ArtistId> {
  const hasAlbums = (await context.store.albums.countOfArtist(catalog.catalogId, artistIdOf(typed))) > 0;
  return artistIdOf(hasAlbums ? typed : (await resolveListing(context, catalog, 'artist', typed)).name);
}

async function page(context: Context, catalog: FilledCatalog, artistId: ArtistId | null, cursor: Cursor) {
  const found = await context.store.albums.page(catalog, artistId, cursor);
  const artist =
    artistId &&
    (found.items[0]?.artists.find((name) => artistIdOf(name) === artistId) ??
      (await requireListing(context, catalog, 'artist', artistId)).name);
  return albumList(artist, found);
}

export const albums = command({
  name: 'albums',
  summary: "Browse the albums, or one artist's",
  example: 'artist:ABBA',
  options: { artist: typedText("Only this artist's").optional() },
  autocomplete: { artist: suggestListings('artist') },
  async run({ artist }, context) {
    const catalog = await requireUpgradedCatalog(context);
    return page(
      context,
      catalog,
      artist ? await resolveAlbumArtist(context, catalog, artist) : null,
      FIRST_PAGE,
    );
  },
  components: [
    component(routes.albums, async ([artistId, ...cursor], context, input) =>
      paged(
        cursor[1],
        await page(context, await requireUpgradedCatalog(context), artistId, cursorOf(cursor, input)),
      ),
    ),
  ],
});
