import type { Interaction } from 'discord.js';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import { busyNotice } from '../replies/notices.ts';
import { isTooLateOrRepeated, Responder } from '../replies/respond.ts';
import { Admission } from './admission.ts';
import { EventAge } from './event-age.ts';

/** Discord takes no first answer after this. */
const EXPIRES_AFTER_MS = 3000;
/** An older request for suggestions would not be answered by then. */
const MAX_SUGGESTION_AGE_MS = 2000;
/** Saying so costs a third as much as serving, so in a flood most are left without an answer. */
const BUSY_NOTICES_PER_SECOND = 20;

/** Decides which interactions are worked on, and when. */
export class Intake {
  readonly #admission = new Admission();
  readonly #age = new EventAge();
  readonly #busyNotices = new RateLimiterMemory({ points: BUSY_NOTICES_PER_SECOND, duration: 1 });
  /** The latest request for suggestions of each member who has one waiting. */
  readonly #latestSuggestions = new Map<string, Interaction>();

  /**
   * Returns false if the interaction is turned away. Otherwise `handle` runs at once, so that it can defer, and
   * is given a promise that resolves in its turn, to whether the work is still wanted.
   */
  async take(
    interaction: Interaction,
    handle: (isWanted: Promise<boolean>) => Promise<void>,
  ): Promise<boolean> {
    const age = this.#age.of(interaction);
    const seemsExpired = age > EXPIRES_AFTER_MS;
    if (this.#admission.hasRoomFor(age)) {
      return this.#admission.run(async (turn) => {
        if (seemsExpired && (turn || !(await this.#isStillOpen(interaction)))) return false;
        await handle(this.#isWanted(interaction, turn));
        return true;
      });
    }
    if (!seemsExpired && !interaction.isAutocomplete() && (await this.#maySayBusy()))
      await new Responder(interaction).say(busyNotice());
    return false;
  }

  /** The host's clock may be what is wrong, so a bot that has time lets Discord judge. A late suggestion does no harm. */
  async #isStillOpen(interaction: Interaction): Promise<boolean> {
    if (interaction.isAutocomplete()) return true;
    try {
      await new Responder(interaction).defer();
    } catch (error) {
      if (isTooLateOrRepeated(error)) return false;
      throw error;
    }
    this.#age.recalibrate(interaction);
    return true;
  }

  #maySayBusy(): Promise<boolean> {
    return this.#busyNotices.consume('all').then(
      () => true,
      () => false,
    );
  }

  async #isWanted(interaction: Interaction, turn: Promise<void> | null): Promise<boolean> {
    if (!turn) return true;
    if (!interaction.isAutocomplete()) {
      await turn;
      return interaction.deferred || this.#age.of(interaction) <= EXPIRES_AFTER_MS;
    }
    const { id } = interaction.user;
    this.#latestSuggestions.set(id, interaction);
    await turn;
    if (this.#latestSuggestions.get(id) !== interaction) return false;
    this.#latestSuggestions.delete(id);
    return this.#age.of(interaction) <= MAX_SUGGESTION_AGE_MS;
  }
}
