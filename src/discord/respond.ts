import {
  type ChatInputCommandInteraction,
  DiscordAPIError,
  type MessageComponentInteraction,
  MessageFlags,
  type ModalSubmitInteraction,
  RESTJSONErrorCodes,
} from 'discord.js';
import { LATE, within } from '../support/time.ts';
import type { Answer, FollowUp, Sending } from './handlers.ts';
import { type Message, payloadOf } from './message.ts';

/** Half of Discord's three seconds; the rest is for the trip there and back. */
const DEFER_AFTER_MS = 1500;

export type Answerable = ChatInputCommandInteraction | MessageComponentInteraction | ModalSubmitInteraction;

const privately = (message: Message) => ({
  ...payloadOf(message),
  flags: [MessageFlags.IsComponentsV2, MessageFlags.Ephemeral] as const,
});
const asReplacement = (message: Message) => ({ ...payloadOf(message), attachments: [] });

/** Discord no longer wants the answer: it came too late, or the event was a repeat of one already answered. */
export const isUnwanted = (error: unknown): boolean =>
  error instanceof DiscordAPIError &&
  (error.code === RESTJSONErrorCodes.UnknownInteraction ||
    error.code === RESTJSONErrorCodes.InteractionHasAlreadyBeenAcknowledged);

/** Answers directly when the work is quick, and defers first when it is not. */
export class Responder {
  readonly #interaction: Answerable;

  constructor(interaction: Answerable) {
    this.#interaction = interaction;
  }

  get #clicked() {
    const interaction = this.#interaction;
    return interaction.isMessageComponent() || (interaction.isModalSubmit() && interaction.isFromMessage())
      ? interaction
      : null;
  }

  /** Returns the step that is to run after the message, if any. */
  async answer(work: Promise<Answer>): Promise<Sending['after']> {
    if ((await within(DEFER_AFTER_MS, work)) === LATE) await this.#defer();
    const answer = await work;
    const interaction = this.#interaction;
    if ('form' in answer) {
      if (interaction.deferred || interaction.isModalSubmit()) await this.say(answer.fallback);
      else await interaction.showModal(answer.form);
      return undefined;
    }
    const { how, message, after } = 'how' in answer ? answer : ({ how: 'reply', message: answer } as Sending);
    // An upload can take longer than the deadline leaves.
    if (message.files.length > 0 && !interaction.deferred) await this.#defer();
    const clicked = this.#clicked;
    if (how === 'post')
      await (interaction.deferred
        ? interaction.followUp(payloadOf(message))
        : interaction.reply(payloadOf(message)));
    // Turning the page of a posted message would turn it for everyone, so a click there gets a private copy.
    else if (how === 'reply' || !clicked?.message.flags.has(MessageFlags.Ephemeral)) await this.say(message);
    else
      await (clicked.deferred
        ? clicked.editReply(asReplacement(message))
        : clicked.update(asReplacement(message)));
    return after;
  }

  /** A private message, in whichever way is still open. */
  readonly say: FollowUp = async (message) => {
    const interaction = this.#interaction;
    if (!interaction.deferred && !interaction.replied) await interaction.reply(privately(message));
    else if (interaction.replied || this.#clicked) await interaction.followUp(privately(message));
    else await interaction.editReply(asReplacement(message));
  };

  async #defer(): Promise<void> {
    await (this.#clicked?.deferUpdate() ?? this.#interaction.deferReply({ flags: MessageFlags.Ephemeral }));
  }
}
