import { card, row } from '../discord/replies/message.ts';
import type { QueueEntry } from '../music/queue.ts';
import type { Player } from '../player/player.ts';
import { Refusal } from '../support/errors.ts';
import { countOf } from '../views/playback/kept.ts';
import { holdText, queueButton } from '../views/playback/player.ts';
import { NAME_WIDTH } from '../views/playlists/changes.ts';
import { routes } from '../views/shared/routes.ts';
import { trackName } from '../views/shared/track-text.ts';
import { type Context, requireGuild } from './shared/context.ts';
import { command, component } from './shared/define.ts';
import { cardPlaceOf, control, controllerOf, findPlayer, requireKept } from './shared/playback.ts';

const resumedText = (player: Player, { track }: QueueEntry): string =>
  holdText(player) ?? `Resumed ${trackName(track, NAME_WIDTH)}.`;

async function bringBack(context: Context, id: string) {
  const guildId = requireGuild(context);
  const member = await controllerOf(context);
  const { player, kept, isAtOnce } = await context.players.bringBack(
    guildId,
    member,
    cardPlaceOf(context),
    id,
  );
  const text =
    isAtOnce && kept.queue.current
      ? resumedText(player, kept.queue.current)
      : `Put the earlier queue of ${countOf(kept)} at the end of this one.`;
  return card('done', text, row(queueButton()));
}

async function run(_: unknown, context: Context) {
  if (!findPlayer(context)?.queue.current) return bringBack(context, (await requireKept(context)).id);
  return control(context, ({ player, current }) => {
    if (!player.isPaused && !player.hold) throw new Refusal('The music is not paused. /pause pauses it.');
    player.setPaused(false);
    return card('done', resumedText(player, current));
  });
}

export const resume = command({
  name: 'resume',
  summary: 'Go on with paused music, or with the queue that the bot kept when it left',
  run,
  components: [
    component(routes.resume, run),
    component(routes.resumeKept, ([id], context) => bringBack(context, id)),
  ],
});
