import { routes } from '../../views/shared/routes.ts';
import { suggestListings } from '../lookup/listing.ts';
import { typedText } from '../lookup/typed-text.ts';
import { command, component } from '../shared/define.ts';
import { firstPageOf, turnPageOf } from '../shared/listing-pages.ts';

export const tracksArtist = command({
  name: 'tracks artist',
  summary: "List an artist's tracks",
  example: 'artist:ABBA',
  options: { artist: typedText('Which artist') },
  autocomplete: { artist: suggestListings('artist') },
  run: ({ artist }, context) => firstPageOf('artist', artist, context),
  components: [component(routes.artistTracks, turnPageOf('artist'))],
});
