import { memberOption } from '../../discord/interactions/options.ts';
import type { UserId } from '../../music/ids.ts';
import { pageOf } from '../../support/paging.ts';
import { playlistListPage } from '../../views/playlists/playlists.ts';
import { routes } from '../../views/shared/routes.ts';
import { playlistsOf } from '../lookup/playlist.ts';
import type { Context } from '../shared/context.ts';
import { command, component, paged } from '../shared/define.ts';

async function list(context: Context, member: UserId | null, number: number) {
  const page = pageOf(await playlistsOf(context, member), number);
  const items = await Promise.all(
    page.items.map(async (playlist) => ({ ...playlist, size: await context.store.entries.size(playlist) })),
  );
  return playlistListPage(
    { ...page, items },
    member === context.caller.userId && page.total === 0 ? null : member,
  );
}

export const playlistList = command({
  name: 'playlist list',
  summary: 'List your playlists, and those shared with you',
  options: { member: memberOption().optional().describe("Only this member's") },
  run: ({ member }, context) => list(context, member?.id ?? null, 0),
  components: [
    component(routes.playlists, async ([member, number, tag], context) =>
      paged(tag, await list(context, member, number)),
    ),
  ],
});
