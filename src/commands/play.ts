import { z } from 'zod';
import { update } from '../discord/interactions/handlers.ts';
import { card, type Message } from '../discord/replies/message.ts';
import { queueSelection, WHEN, type When } from '../player/request.ts';
import { Selection } from '../player/selection.ts';
import { Refusal } from '../support/errors.ts';
import { pluralize } from '../support/words.ts';
import { missingCard, waysCard } from '../views/playback/missing.ts';
import { queuedReply } from '../views/playback/queue.ts';
import { type PlayKind, routes } from '../views/shared/routes.ts';
import { AmbiguousOption } from './lookup/ambiguous.ts';
import { resolvePlayable, suggestPlayable } from './lookup/playable.ts';
import { resolveStation } from './lookup/station.ts';
import { requireTrackSource } from './lookup/track-source.ts';
import { typedText } from './lookup/typed-text.ts';
import { type Context, requireGuild } from './shared/context.ts';
import { command, component } from './shared/define.ts';
import { noteMissing, waysToGetMusic } from './shared/missing.ts';
import { cardPlaceOf, control, controllerOf } from './shared/playback.ts';
import { playStation } from './shared/radio.ts';

const NO_CARD =
  'The bot may not post in this channel, so there is no card for everyone. `/queue show` has the controls.';
const ONLY_OPUS = 'The host has not installed ffmpeg, so only Ogg Opus files will play.';

async function nothingToPlay(context: Context, name: string, isOneTrack: boolean, selection: Selection) {
  if (selection.needFfmpegCount > 0) {
    throw new Refusal(
      `Playing “${name}” needs ffmpeg. Whoever hosts the bot can install it, or set FFMPEG_PATH to where it is.`,
    );
  }
  // A folder that is away has no audio for anything.
  if (selection.silentCount > 0) await Promise.all(context.library.collections.map((each) => each.check()));
  const missing = await noteMissing(context, selection);
  if (!missing) throw new Refusal(`“${name}” is empty. Put tracks in it with /playlist add.`);
  return missingCard(isOneTrack ? null : name, missing, await waysToGetMusic(context));
}

async function playSomething(
  context: Context,
  [kind, id]: [PlayKind, string],
  { when = 'last', shuffle = false }: { when?: When | undefined; shuffle?: boolean | undefined } = {},
) {
  if (kind === 'station') return playStation(context, await resolveStation(context, id));
  const { settings, players, ffmpeg, caller } = context;
  const guildId = requireGuild(context);
  const { name, source } = await requireTrackSource(context, kind, id);
  const selection = new Selection(context, source);
  const limit = settings.MAX_QUEUE_ENTRIES;
  const queued = await queueSelection(players, {
    guildId,
    member: await controllerOf(context),
    cardPlace: cardPlaceOf(context),
    selection,
    when,
    shuffle,
    limit,
    askedAt: await context.store.db.clock.next(),
  });
  if (!queued) return nothingToPlay(context, name, kind === 'track', selection);

  const { player, first } = queued;
  const hasNoCard = !caller.botMayPost && player.cardPlace.messageId === null;
  const mayNeedFfmpeg = !ffmpeg && !first.audio.endsWith('.opus');
  return queuedReply({
    ...queued,
    name: kind === 'track' ? null : name,
    selection,
    limit,
    missing: await noteMissing(context, selection),
    kept: await players.latestKept(guildId),
    notes: [...(hasNoCard ? [NO_CARD] : []), ...(mayNeedFfmpeg ? [ONLY_OPUS] : [])],
  });
}

/** Before a member is asked what they meant, they hear of whatever would stop the music anyway. */
async function notFound(context: Context, error: unknown): Promise<Message> {
  if (!(error instanceof Refusal || error instanceof AmbiguousOption)) throw error;
  const ways = await waysToGetMusic(context);
  if (ways && error instanceof Refusal) return waysCard(ways);
  if (!ways) context.players.refuseUnlessSummonable(requireGuild(context), await controllerOf(context));
  throw error;
}

export const play = command({
  name: 'play',
  summary: 'Play a track, album, artist, genre, playlist or station in your voice channel',
  example: 'what:Road trip',
  options: {
    what: typedText('A track, album, artist, genre, playlist or station'),
    when: z
      .enum(WHEN)
      .optional()
      .describe('Where it goes in the queue. Left out: last, taking turns with others'),
    shuffle: z.boolean().optional().describe('Queue its tracks in random order'),
  },
  autocomplete: { what: suggestPlayable },
  run: ({ what, ...how }, context) =>
    resolvePlayable(context, what).then(
      (found) => playSomething(context, found, how),
      (error: unknown) => notFound(context, error),
    ),
  components: [
    component(routes.play, (state, context) => playSomething(context, state)),
    component(routes.withdrawRequest, ([request], context) =>
      control(context, (controls) => {
        const count = controls.withdraw(request);
        if (count === 0) throw new Refusal('None of those tracks is in the queue any more.');
        return update(card('done', `Took ${pluralize(count, 'track')} back out of the queue.`));
      }),
    ),
  ],
});
