import { randomBytes } from 'node:crypto';
import { type AutocompleteInteraction, ComponentType, type Interaction } from 'discord.js';
import { LRUCache } from 'lru-cache';
import { RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible';
import { clip } from '../../support/clip.ts';
import { Refusal, StorageUnavailable } from '../../support/errors.ts';
import type { Log } from '../../support/log.ts';
import { TIMED_OUT, withTimeout } from '../../support/time.ts';
import { MAX_OPTIONS, type Message } from '../replies/message.ts';
import {
  bugNotice,
  busyNotice,
  outageNotice,
  rateLimitNotice,
  refusalNotice,
  staleNotice,
} from '../replies/notices.ts';
import { type Answerable, isTooLateOrRepeated, Responder, timeLeft } from '../replies/respond.ts';
import { isTransientHttpError } from '../retries.ts';
import { type Caller, callerOf } from './caller.ts';
import {
  type Answer,
  type Choice,
  type Command,
  type ComponentHandler,
  type ComponentInput,
  type FollowUp,
  MAX_CHOICE_LENGTH,
  type MessageCommand,
} from './handlers.ts';
import { Intake } from './intake.ts';
import { attachmentOf, commandNameOf, rawOptionsOf } from './options.ts';
import { routeNameOf } from './route.ts';
import { idsOf, targetOf } from './target-message.ts';

/** Suggestions cannot be deferred, so a slow search gives an empty list in time. */
const SUGGEST_WITHIN_MS = 2000;
/** Typing sends a request for nearly every key. */
const SUGGESTIONS_PER_COMMAND = 10;

export type Outcome = 'ok' | 'refused' | 'limited' | 'busy' | 'unavailable' | 'error';

export interface RouterOptions<Context> {
  commands: Command<Context>[];
  messageCommands: MessageCommand<Context>[];
  components: ComponentHandler<Context>[];
  contextFor(caller: Caller): Context;
  afterCommand(context: Context, followUp: FollowUp | null): Promise<void>;
  commandsPerMinute: number;
  log: Log;
  observe(handler: string, outcome: Outcome, seconds: number): void;
}

/** Takes each interaction to its handler, and is the one place where errors become answers. */
export class Router<Context> {
  readonly #options: RouterOptions<Context>;
  readonly #commands: Map<string, Command<Context>>;
  readonly #components: Map<string, ComponentHandler<Context>>;
  /** Discord sends events again after a resume. */
  readonly #seen = new LRUCache<string, true>({ max: 50_000 });
  readonly #underWay = new Set<Promise<void>>();
  readonly #intake = new Intake();
  readonly #limits: Record<'answer' | 'suggest', RateLimiterMemory> | null;

  constructor(options: RouterOptions<Context>) {
    this.#options = options;
    this.#commands = new Map(options.commands.map((command) => [command.name, command]));
    this.#components = new Map(options.components.map((component) => [component.route.name, component]));
    const perMinute = (factor: number) =>
      new RateLimiterMemory({ points: options.commandsPerMinute * factor, duration: 60 });
    this.#limits =
      options.commandsPerMinute > 0
        ? { answer: perMinute(1), suggest: perMinute(SUGGESTIONS_PER_COMMAND) }
        : null;
  }

  receive(interaction: Interaction, inThread: boolean): void {
    if (this.#seen.has(interaction.id)) return;
    this.#seen.set(interaction.id, true);
    const handling = this.#dispatch(interaction, inThread)
      .catch((err: unknown) => {
        // The next key replaces a suggestion anyway.
        const mild = interaction.isAutocomplete() ? 'debug' : 'warn';
        const level = isTooLateOrRepeated(err) || isTransientHttpError(err) ? mild : 'error';
        this.#options.log[level]({ err }, 'An answer was not delivered');
      })
      .finally(() => this.#underWay.delete(handling));
    this.#underWay.add(handling);
  }

  /** Resolves when no answer is under way. */
  async idle(): Promise<void> {
    while (this.#underWay.size > 0) await Promise.all(this.#underWay);
  }

  async #dispatch(interaction: Interaction, inThread: boolean): Promise<void> {
    const { contextFor, observe } = this.#options;
    const observeDropped = () => observe('any', 'busy', 0);
    const isTaken = await this.#intake.take(interaction, async (isWanted) => {
      const context = contextFor(callerOf(interaction, inThread));
      if (!interaction.isAutocomplete()) await this.#answer(interaction, context, isWanted);
      else if (await isWanted) await this.#suggest(interaction, context);
      else observeDropped();
    });
    if (!isTaken) observeDropped();
  }

  async #suggest(interaction: AutocompleteInteraction, context: Context): Promise<void> {
    const started = performance.now();
    const { name, value } = interaction.options.getFocused(true);
    const suggest = this.#commands.get(commandNameOf(interaction))?.autocomplete[name];
    const handler = `suggest ${suggest ? name : 'unknown'}`;
    let outcome: Outcome = 'ok';
    const work = async (): Promise<Choice[]> => {
      if (await this.#secondsToWait('suggest', interaction)) outcome = 'limited';
      else if (suggest) return suggest(value, context, rawOptionsOf(interaction));
      return [];
    };
    const caught = work().catch((error: unknown) => {
      outcome = this.#explain(error, handler).outcome;
      return [];
    });
    const found = await withTimeout(timeLeft(interaction, SUGGEST_WITHIN_MS), caught);
    const choices = (found === TIMED_OUT ? [] : found)
      .filter((choice) => choice.value.length <= MAX_CHOICE_LENGTH)
      .slice(0, MAX_OPTIONS);
    await interaction.respond(
      choices.map((choice) => ({ ...choice, name: clip(choice.name, MAX_CHOICE_LENGTH) })),
    );
    this.#options.observe(
      handler,
      found === TIMED_OUT ? 'unavailable' : outcome,
      (performance.now() - started) / 1000,
    );
  }

  async #answer(interaction: Answerable, context: Context, isWanted: Promise<boolean>): Promise<void> {
    const started = performance.now();
    const { handler, run } = this.#handlerOf(interaction, context);
    const responder = new Responder(interaction);
    let outcome: Outcome = 'ok';
    const explain = (error: unknown) => {
      const explained = this.#explain(error, handler);
      outcome = explained.outcome;
      return explained.notice;
    };
    const work = async (): Promise<Answer> => {
      const seconds = await this.#secondsToWait('answer', interaction);
      if (seconds) {
        outcome = 'limited';
        return rateLimitNotice(this.#options.commandsPerMinute, seconds);
      }
      if (await isWanted) return (await run()) ?? staleNotice();
      outcome = 'busy';
      return busyNotice();
    };
    const working = work().catch(explain);
    try {
      const after = await responder.answer(working);
      await after?.(responder.say);
    } catch (error) {
      // Work whose answer is lost still counts as under way, so that a shutdown does not cut it short.
      await working;
      if (isTooLateOrRepeated(error)) throw error;
      await responder.say(explain(error));
    } finally {
      this.#options.observe(handler, outcome, (performance.now() - started) / 1000);
    }
    await responder.releaseSelect();
    if (interaction.isCommand() && ['ok', 'refused'].includes(outcome)) {
      await this.#options.afterCommand(context, responder.followUp).catch(explain);
    }
  }

  #handlerOf(interaction: Answerable, context: Context) {
    if (interaction.isChatInputCommand()) {
      const command = this.#commands.get(commandNameOf(interaction));
      return {
        handler: `/${command?.name ?? 'unknown'}`,
        run: () => command?.run(rawOptionsOf(interaction), context),
      };
    }
    if (interaction.isMessageContextMenuCommand()) {
      const command = this.#options.messageCommands.find(({ name }) => name === interaction.commandName);
      const message = targetOf(interaction.targetMessage);
      return {
        handler: command?.name ?? 'unknown',
        run: () => command?.run(message, context),
      };
    }
    // The bot registers no other kind of command, so this one is out of date.
    if (!('customId' in interaction)) return { handler: 'unknown', run: () => null };
    const component = this.#components.get(routeNameOf(interaction.customId));
    return {
      handler: component?.route.name ?? 'unknown',
      run: () => component?.run(interaction.customId, context, inputOf(interaction)),
    };
  }

  /** 0 while the member is within the limit. */
  async #secondsToWait(kind: 'answer' | 'suggest', { user }: { user: { id: string } }): Promise<number> {
    try {
      await this.#limits?.[kind].consume(user.id);
      return 0;
    } catch (refusal) {
      if (refusal instanceof RateLimiterRes) return Math.max(1, Math.ceil(refusal.msBeforeNext / 1000));
      throw refusal;
    }
  }

  #explain(err: unknown, handler: string): { outcome: Outcome; notice: Message } {
    if (err instanceof Refusal) return { outcome: 'refused', notice: refusalNotice(err.message) };
    if (err instanceof StorageUnavailable) {
      this.#options.log.warn({ err, handler }, 'Cassandra did not answer');
      return { outcome: 'unavailable', notice: outageNotice() };
    }
    const reference = randomBytes(4).toString('hex');
    this.#options.log.error({ err, handler, reference }, 'A command failed');
    return { outcome: 'error', notice: bugNotice(reference) };
  }
}

function inputOf(interaction: Answerable): ComponentInput {
  const fields = interaction.isModalSubmit() ? [...interaction.fields.fields.values()] : [];
  return {
    get buttonIds() {
      return interaction.isMessageComponent() ? idsOf(interaction.message.components) : [];
    },
    selected: (interaction.isStringSelectMenu() && interaction.values[0]) || '',
    files: fields.flatMap((field) =>
      field.type === ComponentType.FileUpload ? field.attachments.map(attachmentOf) : [],
    ),
    fields: Object.fromEntries(
      fields.flatMap((field) =>
        field.type === ComponentType.TextInput ? [[field.customId, field.value]] : [],
      ),
    ),
  };
}
