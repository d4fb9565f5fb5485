import type { FilledCatalog } from '../../music/catalog.ts';
import type { AlbumListing } from '../../music/tracks/album.ts';
import { type Cursor, FIRST_PAGE } from '../../support/paging.ts';
import { albumTracks } from '../../views/catalog/albums.ts';
import { routes } from '../../views/shared/routes.ts';
import { requireAlbum, resolveAlbum, suggestAlbums } from '../lookup/album.ts';
import { typedText } from '../lookup/typed-text.ts';
import { audioFactsOfList } from '../shared/audio-facts.ts';
import { type Context, requireUpgradedCatalog } from '../shared/context.ts';
import { command, component, cursorOf, paged } from '../shared/define.ts';

async function page(context: Context, catalog: FilledCatalog, album: AlbumListing, cursor: Cursor) {
  const { tracks } = context.store;
  const page = await tracks.pageOfAlbum(catalog.catalogId, album, cursor);
  const readAll = () => tracks.ofAlbum(catalog.catalogId, album.id);
  return albumTracks(album, page, await audioFactsOfList(context, { catalog, page, readAll }, true));
}

export const tracksAlbum = command({
  name: 'tracks album',
  summary: "List an album's tracks, in their order",
  example: 'album:Arrival',
  options: { album: typedText('Words of its name or artist') },
  autocomplete: { album: suggestAlbums },
  async run(options, context) {
    const catalog = await requireUpgradedCatalog(context);
    const album = await resolveAlbum(context, catalog, options.album);
    return page(context, catalog, album, FIRST_PAGE);
  },
  components: [
    component(routes.albumTracks, async ([id, ...cursor], context, input) => {
      const catalog = await requireUpgradedCatalog(context);
      const album = await requireAlbum(context, catalog, id);
      return paged(cursor[1], await page(context, catalog, album, cursorOf(cursor, input)));
    }),
  ],
});
