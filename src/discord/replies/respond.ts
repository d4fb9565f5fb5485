import {
  type CommandInteraction,
  DiscordAPIError,
  type InteractionReplyOptions,
  type MessageComponentInteraction,
  MessageFlags,
  type ModalSubmitInteraction,
  RESTJSONErrorCodes,
} from 'discord.js';
import { TIMED_OUT, withTimeout } from '../../support/time.ts';
import type { Answer, FollowUp, MessageAnswer, ModalAnswer } from '../interactions/handlers.ts';
import { acknowledge, withRetries } from '../retries.ts';
import { type Message, payloadOf } from './message.ts';

/** Half of Discord's three seconds; the rest is for the trip there and back. */
const DEFER_AFTER_MS = 1500;
/** Leaves time for a quick answer on a machine whose clock is ahead of Discord's. */
const MIN_WAIT_MS = 400;

/** Discord's clock runs from the event's making, and one that is replayed after a resume comes late. */
export const timeLeft = ({ createdTimestamp }: { createdTimestamp: number }, ms: number): number =>
  Math.max(MIN_WAIT_MS, ms - Math.max(0, Date.now() - createdTimestamp));

export type Answerable = CommandInteraction | MessageComponentInteraction | ModalSubmitInteraction;

const privately = (message: Message) => ({
  ...payloadOf(message),
  flags: [MessageFlags.IsComponentsV2, MessageFlags.Ephemeral] as const,
});
const asReplacement = (message: Message) => ({ ...payloadOf(message), attachments: [] });

/** Discord no longer wants the answer: it came too late, or the event was a repeat of one already answered. */
export const isTooLateOrRepeated = (error: unknown): boolean =>
  error instanceof DiscordAPIError &&
  (error.code === RESTJSONErrorCodes.UnknownInteraction ||
    error.code === RESTJSONErrorCodes.InteractionHasAlreadyBeenAcknowledged);

/** Answers directly when the work is quick, and defers first when it is not. */
export class Responder {
  readonly #interaction: Answerable;
  #hasOpenedModal = false;
  #hasEdited = false;

  constructor(interaction: Answerable) {
    this.#interaction = interaction;
  }

  get #clicked() {
    const interaction = this.#interaction;
    return interaction.isMessageComponent() || (interaction.isModalSubmit() && interaction.isFromMessage())
      ? interaction
      : null;
  }

  /** Null after a modal, which leaves no reply to follow up. */
  get followUp(): FollowUp | null {
    return this.#hasOpenedModal ? null : this.say;
  }

  /** Returns the step that is to run after the message, if any. */
  async answer(work: Promise<Answer>): Promise<MessageAnswer['after']> {
    const interaction = this.#interaction;
    if ((await withTimeout(timeLeft(interaction, DEFER_AFTER_MS), work)) === TIMED_OUT) await this.defer();
    const answer = await work;
    if ('modal' in answer) {
      await this.#openModal(answer);
      return undefined;
    }
    const { how, message, after } =
      'how' in answer ? answer : ({ how: 'reply', message: answer } as MessageAnswer);
    // An upload can take longer than the deadline leaves.
    if (message.files.length > 0) await this.defer();
    const clicked = this.#clicked;
    if (how === 'post') await this.#send(() => payloadOf(message));
    // Turning the page of a posted message would turn it for everyone, so a click there gets a private copy.
    else if (how === 'reply' || !clicked?.message.flags.has(MessageFlags.Ephemeral)) await this.say(message);
    else if (clicked.deferred) await this.#edit(message);
    else {
      await this.#acknowledge('replied', () => clicked.update(asReplacement(message)));
      this.#hasEdited = true;
    }
    return after;
  }

  /** A select holds its choice, which cannot be picked again, until its message is edited, if only to the same. */
  async releaseSelect(): Promise<void> {
    const interaction = this.#interaction;
    if (!interaction.isStringSelectMenu() || !interaction.deferred || this.#hasEdited) return;
    const { components } = interaction.message;
    if (components.length === 0) return;
    await withRetries(() => interaction.editReply({ components, flags: MessageFlags.IsComponentsV2 })).catch(
      (error: unknown) => {
        const isDismissed =
          error instanceof DiscordAPIError && error.code === RESTJSONErrorCodes.UnknownMessage;
        if (!isDismissed) throw error;
      },
    );
  }

  /** A private message, in whichever way is still open. */
  readonly say: FollowUp = (message) => {
    const { deferred, replied } = this.#interaction;
    return deferred && !replied && !this.#clicked
      ? this.#edit(message)
      : this.#send(() => privately(message));
  };

  async defer(): Promise<void> {
    if (this.#interaction.deferred) return;
    await this.#acknowledge(
      'deferred',
      () => this.#clicked?.deferUpdate() ?? this.#interaction.deferReply({ flags: MessageFlags.Ephemeral }),
    );
  }

  async #openModal({ modal, fallback }: ModalAnswer): Promise<void> {
    const interaction = this.#interaction;
    if (interaction.deferred || interaction.isModalSubmit()) return this.say(fallback);
    await this.#acknowledge('replied', () => interaction.showModal(modal));
    this.#hasOpenedModal = true;
  }

  /** Each try gets a payload of its own, since discord.js changes the one that it is given. */
  async #send(payload: () => InteractionReplyOptions): Promise<void> {
    const interaction = this.#interaction;
    // After a direct reply, the token could no longer edit the select's message.
    if (interaction.isStringSelectMenu() && !interaction.replied) await this.defer();
    if (interaction.deferred || interaction.replied) await withRetries(() => interaction.followUp(payload()));
    else await this.#acknowledge('replied', () => interaction.reply(payload()));
  }

  async #edit(message: Message): Promise<void> {
    await withRetries(() => this.#interaction.editReply(asReplacement(message)));
    this.#hasEdited = true;
  }

  async #acknowledge(state: 'deferred' | 'replied', callback: () => Promise<unknown>): Promise<void> {
    await acknowledge(this.#interaction.client.rest, callback);
    // discord.js notes this only when it has seen the callback succeed.
    this.#interaction[state] = true;
  }
}
