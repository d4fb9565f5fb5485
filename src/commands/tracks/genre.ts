import { routes } from '../../views/shared/routes.ts';
import { suggestListings } from '../lookup/listing.ts';
import { typedText } from '../lookup/typed-text.ts';
import { command, component } from '../shared/define.ts';
import { firstPageOf, turnPageOf } from '../shared/listing-pages.ts';

export const tracksGenre = command({
  name: 'tracks genre',
  summary: "List a genre's tracks",
  example: 'genre:Rock',
  options: { genre: typedText('Which genre') },
  autocomplete: { genre: suggestListings('genre') },
  run: ({ genre }, context) => firstPageOf('genre', genre, context),
  components: [component(routes.genreTracks, turnPageOf('genre'))],
});
