import type { Interaction } from 'discord.js';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import { Admission } from './admission.ts';
import { EventAge } from './event-age.ts';
import { busyNotice } from './notices.ts';
import { Responder } from './respond.ts';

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
    if (age > EXPIRES_AFTER_MS) return false;
    if (this.#admission.hasRoomFor(age)) {
      await this.#admission.run((turn) => handle(this.#isWanted(interaction, turn)));
      return true;
    }
    if (!interaction.isAutocomplete() && (await this.#maySayBusy()))
      await new Responder(interaction).say(busyNotice());
    return false;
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
