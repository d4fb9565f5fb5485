import { card } from '../discord/message.ts';
import { dotted, lines, small } from '../discord/text.ts';
import { counted } from '../support/words.ts';
import { serverOf } from './context.ts';
import { command } from './define.ts';

export const stats = command({
  name: 'stats',
  summary: "Show this server's numbers",
  async run(_, context) {
    const { store, starCounts } = context;
    const guildId = serverOf(context);
    const [catalog, shared, stars, events] = await Promise.all([
      store.catalogs.current(guildId),
      store.playlists.sharedWith(guildId),
      starCounts.exact(guildId),
      store.statistics.of(guildId),
    ]);
    const liveStars = [...stars.values()].reduce((sum, count) => sum + count, 0);
    return card(
      'plain',
      lines(
        '### This server',
        dotted(
          counted(catalog.tracks, 'track'),
          counted(catalog.artists, 'artist'),
          counted(catalog.genres, 'genre'),
        ),
        dotted(counted(shared.length, 'shared playlist'), counted(liveStars, 'star')),
        dotted(
          `${counted(events.commands, 'command')} run`,
          `${counted(events['tracks added'], 'track')} added to playlists`,
        ),
        small('The last line is from counters, which can miss a few.'),
      ),
    );
  },
});
