import { randomUUID } from 'node:crypto';
import type { Choice, Option } from '../rules/commands.ts';
import type { Modal } from '../rules/components.ts';
import type { Cause, Message } from './message.ts';
import { snowflake } from './snowflake.ts';
import type { Sender } from './world.ts';

export const Kind = { command: 2, component: 3, autocomplete: 4, modal: 5 } as const;
export const Callback = { message: 4, defer: 5, deferUpdate: 6, update: 7, choices: 8, modal: 9 } as const;

export const ACKNOWLEDGE_MS = 3000;
export const TOKEN_LIFE_MS = 15 * 60 * 1000;

export interface Action {
  type: (typeof Kind)[keyof typeof Kind];
  sender: Sender;
  data: object;
  /** How a violation names it: the command, or the custom id. */
  title: string;
  command?: string | undefined;
  /** The message whose Apps menu was used. */
  targetId?: string;
  /** The message that was clicked. */
  source?: Message | undefined;
  focused?: Option;
}

/** One thing that a member did, and what the bot has answered so far. */
export class Interaction {
  readonly id = snowflake();
  readonly token = randomUUID();
  readonly sentAt = performance.now();
  readonly action: Action;
  readonly followUps: Message[] = [];
  /** How many times the gateway sent it. Each delivery may be acknowledged, though only the first counts. */
  deliveries = 0;
  attempts = 0;
  callback?: number;
  /** Milliseconds from the gateway event to the acknowledgement. */
  acknowledgedAfter?: number;
  original?: Message | undefined;
  /** The first message that the bot wrote or deleted in answer. */
  answer?: Message;
  modal?: Modal;
  choices?: Choice[];
  /** Why the bot's latest request was refused. */
  refusal?: string;
  /** Set by a test to end the token's life early. */
  expired = false;
  #watchers: (() => void)[] = [];

  constructor(action: Action) {
    this.action = action;
  }

  get age(): number {
    return performance.now() - this.sentAt;
  }

  get cause(): Cause {
    const { type, sender, command, targetId } = this.action;
    return { id: this.id, type, sender, command, targetId };
  }

  changed(): void {
    for (const watcher of this.#watchers) watcher();
  }

  /** Resolves to true once `holds` does, or to false after `timeout` milliseconds. */
  waitFor(holds: () => unknown, timeout: number): Promise<boolean> {
    if (holds()) return Promise.resolve(true);
    return new Promise((resolve) => {
      const finish = (outcome: boolean) => {
        clearTimeout(timer);
        this.#watchers = this.#watchers.filter((other) => other !== watcher);
        resolve(outcome);
      };
      const watcher = () => holds() && finish(true);
      const timer = setTimeout(finish, timeout, false);
      this.#watchers.push(watcher);
    });
  }

  /** Resolves to whether the bot acknowledged in time. A refused acknowledgement ends the wait. */
  async acknowledged(): Promise<boolean> {
    await this.waitFor(() => this.callback ?? this.refusal, Math.max(0, ACKNOWLEDGE_MS - this.age));
    return this.callback !== undefined;
  }
}
