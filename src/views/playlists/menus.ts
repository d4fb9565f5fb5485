// The choices behind the buttons of a playlist's card.
import { button, card, type Message, row } from '../../discord/replies/message.ts';
import { bold, lines, subtext } from '../../discord/replies/text.ts';
import { PLAYLIST_FORMATS } from '../../files/write-playlist.ts';
import type { GuildId } from '../../music/ids.ts';
import { SORT_ORDERS } from '../../music/playlists/order.ts';
import { type Playlist, SHARING_LEVELS } from '../../music/playlists/playlist.ts';
import { routes } from '../shared/routes.ts';

const SHARING_LABELS = { private: 'Keep private', view: 'Let them view', edit: 'Let them edit' };
const SORT_LABELS = {
  artist: 'Artist',
  title: 'Title',
  length: 'Length',
  added: 'When added',
  shuffle: 'Shuffle',
};
const FORMAT_LABELS = { csv: 'CSV', m3u: 'M3U', xspf: 'XSPF', text: 'Text' };

export const shareMenu = ({ id, name, shares }: Playlist, guildId: GuildId): Message =>
  card(
    'plain',
    lines(
      `What may this server's members do with ${bold(name)}?`,
      subtext('`/playlist invite` lets just one member edit it.'),
    ),
    row(
      ...SHARING_LEVELS.map((level) =>
        button(SHARING_LABELS[level], routes.share.id(id, level), {
          disabled: level === (shares[guildId] ?? 'private'),
        }),
      ),
    ),
  );

export const sortMenu = ({ id, name }: Playlist): Message =>
  card(
    'plain',
    `Sort ${bold(name)} by…`,
    row(...SORT_ORDERS.map((order) => button(SORT_LABELS[order], routes.sort.id(id, order)))),
  );

export const exportMenu = ({ id, name }: Playlist): Message =>
  card(
    'plain',
    lines(
      `Download ${bold(name)} as…`,
      subtext('CSV suits spreadsheets, M3U and XSPF suit players, and text suits transfer services.'),
    ),
    row(
      ...PLAYLIST_FORMATS.map((format) =>
        button(FORMAT_LABELS[format], routes.exportPlaylist.id(id, format)),
      ),
    ),
  );
