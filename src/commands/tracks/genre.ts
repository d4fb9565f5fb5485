import { routes } from '../../views/routes.ts';
import { command, control } from '../define.ts';
import { suggestListings } from '../lookup/listing.ts';
import { typedText } from '../lookup/typed-text.ts';
import { firstPageOf, turnPageOf } from './listed.ts';

export const tracksGenre = command({
  name: 'tracks genre',
  summary: "List a genre's tracks",
  example: 'genre:Rock',
  options: { genre: typedText('Which genre') },
  suggest: { genre: suggestListings('genre') },
  run: ({ genre }, context) => firstPageOf('genre', genre, context),
  controls: [control(routes.genreTracks, turnPageOf('genre'))],
});
