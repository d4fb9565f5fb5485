import { FIRST_PAGE } from '../../support/paging.ts';
import { albumTracks } from '../../views/albums.ts';
import { routes } from '../../views/routes.ts';
import { requireAlbum, resolveAlbum, suggestAlbums } from '../lookup/album.ts';
import { typedText } from '../lookup/typed-text.ts';
import { requireUpgradedCatalog } from '../shared/context.ts';
import { command, component, cursorOf, paged } from '../shared/define.ts';

export const tracksAlbum = command({
  name: 'tracks album',
  summary: "List an album's tracks, in their order",
  example: 'album:Arrival',
  options: { album: typedText('Words of its name or artist') },
  autocomplete: { album: suggestAlbums },
  async run(options, context) {
    const catalog = await requireUpgradedCatalog(context);
    const album = await resolveAlbum(context, catalog, options.album);
    return albumTracks(album, await context.store.tracks.pageOfAlbum(catalog.catalogId, album, FIRST_PAGE));
  },
  components: [
    component(routes.albumTracks, async ([id, ...cursor], context, input) => {
      const catalog = await requireUpgradedCatalog(context);
      const album = await requireAlbum(context, catalog, id);
      const page = await context.store.tracks.pageOfAlbum(catalog.catalogId, album, cursorOf(cursor, input));
      return paged(cursor[1], albumTracks(album, page));
    }),
  ],
});
