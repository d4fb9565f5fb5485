import { pageOf } from '../../support/paging.ts';
import { keptCard } from '../../views/playback/kept.ts';
import { queuePage } from '../../views/playback/queue.ts';
import { routes } from '../../views/shared/routes.ts';
import type { Context } from '../shared/context.ts';
import { command, component, paged } from '../shared/define.ts';
import { findPlayer, requireKept } from '../shared/playback.ts';

async function show(context: Context, number: number) {
  const player = findPlayer(context);
  if (!player) return keptCard('Nothing is playing.', await requireKept(context));
  const names = await context.members.namesOf([...player.requesters.byMember.keys()]);
  return queuePage(player, pageOf(player.queue.waiting, number), names);
}

export const queueShow = command({
  name: 'queue show',
  summary: 'Show what is playing, and what is waiting',
  run: (_, context) => show(context, 0),
  components: [
    component(routes.queue, async ([number, tag], context, { selected }) =>
      paged(tag, await show(context, Number.parseInt(selected, 10) || number)),
    ),
  ],
});
