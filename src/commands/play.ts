import { z } from 'zod';
import { update } from '../discord/interactions/handlers.ts';
import { card } from '../discord/replies/message.ts';
import { fitAttachment } from '../files/attachments.ts';
import { unmatchedToCsv } from '../files/write-unmatched.ts';
import { queueSelection, WHEN, type When } from '../player/request.ts';
import { Selection } from '../player/selection.ts';
import { Refusal } from '../support/errors.ts';
import { pluralize } from '../support/words.ts';
import { queuedReply } from '../views/playback/queue.ts';
import { type PlayKind, routes } from '../views/shared/routes.ts';
import { resolvePlayable, suggestPlayable } from './lookup/playable.ts';
import { requireTrackSource } from './lookup/track-source.ts';
import { typedText } from './lookup/typed-text.ts';
import type { Context } from './shared/context.ts';
import { command, component } from './shared/define.ts';
import { cardPlaceOf, control, controllerOf, requirePlayableGuild } from './shared/playback.ts';

const NO_CARD =
  'The bot may not post in this channel, so there is no card for everyone. `/queue show` has the controls.';
const ONLY_OPUS = 'The host has not installed ffmpeg, so only Ogg Opus files will play.';

function nothingToPlay(kind: PlayKind, name: string, { silentCount, needFfmpegCount }: Selection): Refusal {
  if (needFfmpegCount > 0) {
    return new Refusal(
      `Playing “${name}” needs ffmpeg. Whoever hosts the bot can install it, or set FFMPEG_PATH to where it is.`,
    );
  }
  if (silentCount === 0) return new Refusal(`“${name}” is empty. Put tracks in it with /playlist add.`);
  const what = kind === 'track' ? `“${name}”` : `the ${pluralize(silentCount, 'track')} of “${name}”`;
  return new Refusal(
    `The music library has no audio for ${what}. /play suggests what it has, and an admin's /catalog scan finds new files.`,
  );
}

/** `find` runs only once it is clear that the member can be played to. */
async function playSomething(
  context: Context,
  find: () => Promise<[PlayKind, string]>,
  { when = 'last', shuffle = false }: { when?: When | undefined; shuffle?: boolean | undefined } = {},
) {
  const { settings, players, library, ffmpeg, caller } = context;
  const guildId = requirePlayableGuild(context);
  const member = await controllerOf(context);
  players.refuseUnlessSummonable(guildId, member);

  const [kind, id] = await find();
  const { name, source } = await requireTrackSource(context, kind, id);
  const selection = new Selection(context, source);
  const limit = settings.MAX_QUEUE_ENTRIES;
  const queued = await queueSelection(players, {
    guildId,
    member,
    cardPlace: cardPlaceOf(context),
    selection,
    when,
    shuffle,
    limit,
    askedAt: await context.store.db.clock.next(),
  });
  if (!queued) {
    // A folder that is away has no audio for anything.
    if (selection.silentCount > 0) await Promise.all(library.sources.map((each) => each.check()));
    throw nothingToPlay(kind, name, selection);
  }

  const { player, first } = queued;
  const hasNoCard = !caller.botMayPost && player.cardPlace.messageId === null;
  const mayNeedFfmpeg = !ffmpeg && !first.audio.endsWith('.opus');
  const list = { name: 'no-audio.csv', data: unmatchedToCsv(selection.silent) };
  const [silentList = null] =
    selection.silentCount > 0 ? await fitAttachment(list, caller.attachmentLimit) : [];
  return queuedReply({
    ...queued,
    name: kind === 'track' ? null : name,
    selection,
    limit,
    silentList,
    kept: await players.latestKept(guildId),
    notes: [...(hasNoCard ? [NO_CARD] : []), ...(mayNeedFfmpeg ? [ONLY_OPUS] : [])],
  });
}

export const play = command({
  name: 'play',
  summary: 'Play a track, album, artist, genre or playlist in your voice channel',
  example: 'what:Road trip',
  options: {
    what: typedText('A track, album, artist, genre or playlist'),
    when: z
      .enum(WHEN)
      .optional()
      .describe('Where it goes in the queue. Left out: last, taking turns with others'),
    shuffle: z.boolean().optional().describe('Queue its tracks in random order'),
  },
  autocomplete: { what: suggestPlayable },
  run: ({ what, ...how }, context) => playSomething(context, () => resolvePlayable(context, what), how),
  components: [
    component(routes.play, (state, context) => playSomething(context, async () => state)),
    component(routes.withdrawRequest, ([request], context) =>
      control(context, (controls) => {
        const count = controls.withdraw(request);
        if (count === 0) throw new Refusal('None of those tracks is in the queue any more.');
        return update(card('done', `Took ${pluralize(count, 'track')} back out of the queue.`));
      }),
    ),
  ],
});
