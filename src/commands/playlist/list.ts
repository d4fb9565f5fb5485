import { memberOption } from '../../discord/options.ts';
import type { UserId } from '../../music/ids.ts';
import { pageOf } from '../../music/paging.ts';
import { playlistList } from '../../views/playlists.ts';
import { routes } from '../../views/routes.ts';
import type { Context } from '../context.ts';
import { command, control, paged } from '../define.ts';
import { playlistsOf } from '../lookup/playlist.ts';

async function list(context: Context, member: UserId | null, number: number) {
  const page = pageOf(await playlistsOf(context, member), number);
  const items = await Promise.all(
    page.items.map(async (playlist) => ({ ...playlist, size: await context.store.entries.size(playlist) })),
  );
  return playlistList(
    { ...page, items },
    member === context.caller.userId && page.total === 0 ? null : member,
  );
}

export const playlistListing = command({
  name: 'playlist list',
  summary: 'List your playlists, and those shared with you',
  options: { member: memberOption().optional().describe("Only this member's") },
  run: ({ member }, context) => list(context, member?.id ?? null, 0),
  controls: [
    control(routes.playlists, async ([member, number, tag], context) =>
      paged(tag, await list(context, member, number)),
    ),
  ],
});
