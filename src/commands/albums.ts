import { FIRST_PAGE } from '../support/paging.ts';
import { albumList } from '../views/albums.ts';
import { routes } from '../views/routes.ts';
import { requireListing, resolveListing, suggestListings } from './lookup/listing.ts';
import { typedText } from './lookup/typed-text.ts';
import { requireUpgradedCatalog } from './shared/context.ts';
import { command, component, cursorOf, paged } from './shared/define.ts';

export const albums = command({
  name: 'albums',
  summary: "Browse the albums, or one artist's",
  example: 'artist:ABBA',
  options: { artist: typedText("Only this artist's").optional() },
  autocomplete: { artist: suggestListings('artist') },
  async run(options, context) {
    const catalog = await requireUpgradedCatalog(context);
    const artist = options.artist
      ? (await resolveListing(context, catalog, 'artist', options.artist)).name
      : null;
    return albumList(artist, await context.store.albums.page(catalog, artist, FIRST_PAGE));
  },
  components: [
    component(routes.albums, async ([id, ...cursor], context, input) => {
      const catalog = await requireUpgradedCatalog(context);
      const artist = id && (await requireListing(context, catalog, 'artist', id)).name;
      const page = await context.store.albums.page(catalog, artist, cursorOf(cursor, input));
      return paged(cursor[1], albumList(artist, page));
    }),
  ],
});
