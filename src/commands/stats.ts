import { card } from '../discord/replies/message.ts';
import { joinWithDots, lines, subtext } from '../discord/replies/text.ts';
import { pluralize } from '../support/words.ts';
import { requireGuild } from './shared/context.ts';
import { command } from './shared/define.ts';

export const stats = command({
  name: 'stats',
  summary: "Show this server's numbers",
  async run(_, context) {
    const { store, starCounts } = context;
    const guildId = requireGuild(context);
    const [catalog, shared, stars, events] = await Promise.all([
      store.catalogs.current(guildId),
      store.playlists.sharedWith(guildId),
      starCounts.fresh(guildId),
      store.statistics.of(guildId),
    ]);
    const liveStars = [...stars.values()].reduce((sum, count) => sum + count, 0);
    return card(
      'plain',
      lines(
        '### This server',
        joinWithDots(
          pluralize(catalog.tracks, 'track'),
          pluralize(catalog.artists, 'artist'),
          pluralize(catalog.genres, 'genre'),
          catalog.albums > 0 && pluralize(catalog.albums, 'album'),
        ),
        joinWithDots(pluralize(shared.length, 'shared playlist'), pluralize(liveStars, 'star')),
        joinWithDots(
          `${pluralize(events.commands, 'command')} run`,
          `${pluralize(events['tracks added'], 'track')} added to playlists`,
        ),
        subtext('The last line is from counters, which can miss a few.'),
      ),
    );
  },
});
