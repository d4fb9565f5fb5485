import { z } from 'zod';
import { type FillRequest, type FillTarget, fillPlaylist } from '../../actions/playlists/fill.ts';
import { update } from '../../discord/interactions/handlers.ts';
import { button } from '../../discord/replies/message.ts';
import { artistIdOf, genreIdOf } from '../../music/ids.ts';
import { parseYears, type Years } from '../../music/tracks/years.ts';
import { Refusal } from '../../support/errors.ts';
import { formatNumber } from '../../support/words.ts';
import { filled } from '../../views/playlists/additions.ts';
import { routes } from '../../views/shared/routes.ts';
import { requireListing, resolveListing, suggestListings } from '../lookup/listing.ts';
import { playlistOption, resolvePlaylistId, suggestPlaylists } from '../lookup/playlist.ts';
import { typedText } from '../lookup/typed-text.ts';
import { type Context, requireCatalog, requireGuild } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';

const MAX_MINUTES = 9999;

function yearsOf(typed: string | undefined): Years | null {
  const years = typed ? parseYears(typed) : null;
  if (typed && !years) throw new Refusal(`“${typed}” names no years. Type them as 1985, 1980-1989 or 80s.`);
  return years;
}

async function fill(context: Context, target: FillTarget, request: Omit<FillRequest, 'stars'>) {
  const { minutes, genre, artist, years } = request;
  if (minutes < 1 || minutes > MAX_MINUTES)
    throw new Refusal(`Ask for a length from 1 to ${formatNumber(MAX_MINUTES)} minutes.`);
  const stars = await context.starCounts.recent(requireGuild(context));
  const made = await fillPlaylist(context, context.caller, target, { ...request, stars });
  const filters = [
    genre && genreIdOf(genre.name),
    artist && artistIdOf(artist.name),
    years?.join('-') ?? '',
  ] as const;
  return filled(made, button('Try again', routes.refill.id(made.change.id, minutes, ...filters)));
}

export const playlistFill = command({
  name: 'playlist fill',
  summary: 'Top a playlist up to a length, with tracks from the catalogue',
  example: 'playlist:Road trip minutes:90 years:80s',
  options: {
    playlist: playlistOption,
    minutes: z.int().describe('How long the whole playlist should be'),
    genre: typedText('Only tracks of this genre').optional(),
    artist: typedText('Only tracks by this artist').optional(),
    years: typedText('Only tracks of these years, such as 1980-1989 or 80s').optional(),
  },
  autocomplete: {
    playlist: suggestPlaylists('edit'),
    genre: suggestListings('genre'),
    artist: suggestListings('artist'),
  },
  async run({ playlist, minutes, genre, artist, years }, context) {
    const catalog = await requireCatalog(context);
    return fill(
      context,
      { playlistId: await resolvePlaylistId(context, playlist) },
      {
        catalog,
        minutes,
        years: yearsOf(years),
        genre: genre ? await resolveListing(context, catalog, 'genre', genre) : null,
        artist: artist ? await resolveListing(context, catalog, 'artist', artist) : null,
      },
    );
  },
  components: [
    component(routes.refill, async ([earlier, minutes, genreId, artistId, years], context) => {
      const catalog = await requireCatalog(context);
      const genre = genreId && (await requireListing(context, catalog, 'genre', genreId));
      const artist = artistId && (await requireListing(context, catalog, 'artist', artistId));
      return update(
        await fill(context, { earlier }, { catalog, minutes, genre, artist, years: yearsOf(years) }),
      );
    }),
  ],
});
