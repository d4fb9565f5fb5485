import { setTimeout as sleep } from 'node:timers/promises';
import type { REST } from 'discord.js';
import type { KeptQueue } from '../../data/playback/queues.ts';
import type { MemberDirectory } from '../../discord/member-directory.ts';
import { editInChannel, postInChannel } from '../../discord/replies/late-messages.ts';
import type { Message, MessageFile } from '../../discord/replies/message.ts';
import { Library } from '../../library/library.ts';
import type { Sources } from '../../library/registry.ts';
import { type GuildId, localInteractionId } from '../../music/ids.ts';
import { EMPTY_QUEUE } from '../../music/queue.ts';
import type { Player } from '../../player/player.ts';
import type { Log } from '../../support/log.ts';
import { coverFile } from '../catalog/cover.ts';
import { releasedCard } from './kept.ts';
import { playerCard } from './player.ts';

/** Discord allows a channel about five edits in five seconds. */
const BETWEEN_EDITS_MS = 1000;
const TIMESTAMPS = /<t:(\d+):R>/g;
/** The end of a track is reckoned afresh for each card, and so wavers a little. */
const SAME_END_SECONDS = 2;

interface Shown {
  text: string;
  endsAt: number;
}

interface Cover {
  audio: string | null;
  file: Promise<MessageFile | null>;
}

interface CardDeps {
  rest: REST;
  members: MemberDirectory;
  sources: Sources;
  log: Log;
}

/** Keeps one public message in step with each player. Changes in quick succession become one edit. */
export class PlayerCards {
  readonly #deps: CardDeps;
  readonly #shown = new WeakMap<Player, Shown>();
  readonly #covers = new WeakMap<Player, Cover>();
  readonly #outdated = new Set<Player>();
  readonly #updating = new Map<Player, Promise<void>>();

  constructor(deps: CardDeps) {
    this.#deps = deps;
  }

  refresh(player: Player): void {
    this.#outdated.add(player);
    if (!this.#updating.has(player)) this.#updating.set(player, this.#catchUp(player));
  }

  /** Takes the Resume button off the card of a queue that is no longer kept. */
  async retire(guildId: GuildId, { card }: KeptQueue, how: 'resumed' | 'emptied'): Promise<void> {
    if (!card?.messageId) return;
    // The edit that puts it there may still be due.
    for (const [player, updating] of [...this.#updating])
      if (player.guildId === guildId && player.ending) await updating;
    await editInChannel(this.#deps.rest, card.channelId, card.messageId, releasedCard(how)).catch((err) =>
      this.#deps.log.warn({ err, guildId }, "Could not update a player's card"),
    );
  }

  async idle(): Promise<void> {
    await Promise.all(this.#updating.values());
  }

  async #catchUp(player: Player): Promise<void> {
    // One command makes several changes in a row.
    await sleep(0);
    while (this.#outdated.delete(player)) {
      const wasSent = await this.#show(player).catch((err) => {
        this.#deps.log.warn({ err, guildId: player.guildId }, "Could not update a player's card");
        return true;
      });
      if (wasSent && !player.ending) await sleep(BETWEEN_EDITS_MS);
    }
    this.#updating.delete(player);
  }

  /** Returns whether anything was sent. */
  async #show(player: Player): Promise<boolean> {
    const { current } = player.queue;
    const before = this.#shown.get(player);
    const [names, cover] = await Promise.all([
      this.#deps.members.namesOf(current ? [player.requesters.memberOf(current)] : []),
      this.#coverOf(player),
    ]);
    if (player.queue.current !== current) return false;

    const message = playerCard(player, names, cover);
    const json = JSON.stringify(message.container);
    const shown = {
      text: json.replace(TIMESTAMPS, ''),
      endsAt: Number([...json.matchAll(TIMESTAMPS)][0]?.[1] ?? 0),
    };
    if (shown.text === before?.text && Math.abs(shown.endsAt - before.endsAt) <= SAME_END_SECONDS)
      return false;

    // Without the Attach Files permission, a card with a cover is refused.
    const wasSent = await this.#send(player, cover ? [message, playerCard(player, names, null)] : [message]);
    if (wasSent) this.#shown.set(player, shown);
    return wasSent;
  }

  /** Looked up once for each track. One that comes too late for the card is added by an edit. */
  #coverOf(player: Player): Promise<MessageFile | null> {
    const audio = player.queue.current?.audio ?? null;
    const known = this.#covers.get(player);
    if (known?.audio === audio) return known.file;
    const cover: Cover = {
      audio,
      file: coverFile(new Library(this.#deps.sources, player.guildId), audio, (late) => {
        cover.file = Promise.resolve(late);
        this.refresh(player);
      }),
    };
    this.#covers.set(player, cover);
    return cover.file;
  }

  /**
   * Edits the card to the first version that Discord takes. A card that has gone is posted anew. A refusal counts
   * as sent, so that it is not provoked again before the card changes.
   */
  async #send(player: Player, versions: Message[]): Promise<boolean> {
    const { rest } = this.#deps;
    const { channelId, messageId } = player.cardPlace;
    for (const message of versions)
      if (messageId && (await editInChannel(rest, channelId, messageId, message))) return true;
    // A player that never had a track, as during a join, has nothing to tell the channel.
    if (player.queue === EMPTY_QUEUE) return false;
    for (const message of versions) {
      player.cardPlace = {
        channelId,
        messageId: await postInChannel(rest, channelId, message, localInteractionId()),
      };
      if (!player.cardPlace.messageId) continue;
      // This stores the card's place, or a crash would leave it behind and another would be posted.
      player.refresh();
      break;
    }
    return true;
  }
}
