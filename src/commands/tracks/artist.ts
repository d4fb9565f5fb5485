import { routes } from '../../views/routes.ts';
import { command, control } from '../define.ts';
import { suggestListings } from '../lookup/listing.ts';
import { typedText } from '../lookup/typed-text.ts';
import { firstPageOf, turnPageOf } from './listed.ts';

export const tracksArtist = command({
  name: 'tracks artist',
  summary: "List an artist's tracks",
  example: 'artist:ABBA',
  options: { artist: typedText('Which artist') },
  suggest: { artist: suggestListings('artist') },
  run: ({ artist }, context) => firstPageOf('artist', artist, context),
  controls: [control(routes.artistTracks, turnPageOf('artist'))],
});
