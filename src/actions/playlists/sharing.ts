import { isDeepStrictEqual } from 'node:util';
import type { GuildId, PlaylistId, UserId } from '../../music/ids.ts';
import { ACCESS_WORDS, type Access } from '../../music/playlists/playlist.ts';
import { Refusal } from '../../support/errors.ts';
import { pluralize } from '../../support/words.ts';
import type { Actor, Deps } from '../context.ts';
import { changeRow } from './owner.ts';

/** Outside any server, `private` closes the playlist to all of them. */
export const sharePlaylist = (
  deps: Deps,
  actor: Actor,
  id: PlaylistId,
  guildId: GuildId | null,
  access: Access | 'private',
) =>
  changeRow(deps, actor, 'share', id, ({ name, shares }) => {
    const elsewhere = Object.entries(shares).filter(([other]) => guildId && other !== guildId);
    const wanted = Object.fromEntries(
      guildId && access !== 'private' ? [...elsewhere, [guildId, access]] : elsewhere,
    );
    if (!isDeepStrictEqual(wanted, shares)) return { shares: wanted };
    throw new Refusal(`“${name}” is already ${access === 'private' ? 'private' : ACCESS_WORDS[access]}.`);
  });

export const inviteEditor = (deps: Deps, actor: Actor, id: PlaylistId, member: UserId) =>
  changeRow(deps, actor, 'invite', id, ({ name, owner, editors }) => {
    if (member === owner)
      throw new Refusal(`You own “${name}”, so you can already edit it. Invite someone else.`);
    if (editors.includes(member)) throw new Refusal(`That member is already an editor of “${name}”.`);
    if (editors.length >= deps.settings.MAX_PLAYLIST_EDITORS) {
      const limit = pluralize(deps.settings.MAX_PLAYLIST_EDITORS, 'editor');
      throw new Refusal(
        `“${name}” has ${limit}, which is the limit. Uninvite one, or open it to the server with /playlist share.`,
      );
    }
    return { editors: [...editors, member] };
  });

export const uninviteEditor = (deps: Deps, actor: Actor, id: PlaylistId, member: UserId) =>
  changeRow(deps, actor, 'uninvite', id, ({ name, editors }) => {
    if (!editors.includes(member))
      throw new Refusal(
        `That member is not an invited editor of “${name}”. /playlist show names those who are.`,
      );
    return { editors: editors.filter((editor) => editor !== member) };
  });
