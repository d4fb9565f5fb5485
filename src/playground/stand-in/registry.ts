import { isDeepStrictEqual } from 'node:util';
import { DAY_MS } from '../../support/time.ts';
import { ApiError } from '../rules/check.ts';
import { type Command, checkCommands, isBranch, MESSAGE_COMMAND, type Option } from '../rules/commands.ts';
import { snowflake } from './snowflake.ts';
import { APPLICATION_ID } from './world.ts';

const CREATES_A_DAY = 200;

export type Registered = Command & { id: string; version: string };

/** A command as a member runs it, such as `playlist add`. */
export interface Runnable {
  name: string;
  description: string;
  options: Option[];
  root: Registered;
  /** The group and subcommand below the root. */
  branches: Option[];
}

function runnables(root: Registered, branches: Option[] = []): Runnable[] {
  const { description, options } = branches.at(-1) ?? root;
  if (options?.some(isBranch)) return options.flatMap((branch) => runnables(root, [...branches, branch]));
  const name = [root, ...branches].map((part) => part.name).join(' ');
  return [{ name, description, options: options ?? [], root, branches }];
}

/** Discord stores no null, false or empty list. */
const withoutDefaults = (command: Command): Command =>
  JSON.parse(JSON.stringify(command), (_key, value) =>
    value === null || value === false || (Array.isArray(value) && value.length === 0) ? undefined : value,
  );

/** The application's global commands. */
export class Registry {
  puts = 0;
  runnable = new Map<string, Runnable>();
  #commands: Registered[] = [];
  #createdAt: number[] = [];

  replace(body: unknown): void {
    this.puts++;
    const createdAt = this.#createdAt.filter((time) => time > Date.now() - DAY_MS);
    const commands = checkCommands(body).map((command) => {
      const old = this.#commands.find(({ name }) => name === command.name);
      if (!old) createdAt.push(Date.now());
      const id = old?.id ?? snowflake();
      const next = { ...withoutDefaults(command), id, version: old?.version ?? id };
      return !old || isDeepStrictEqual(old, next) ? next : { ...next, version: snowflake() };
    });
    if (createdAt.length > CREATES_A_DAY) {
      throw new ApiError(
        400,
        30034,
        'Max number of daily application command creates has been reached (200)',
      );
    }
    this.#createdAt = createdAt;
    this.#commands = commands;
    const slashCommands = commands.filter(({ type }) => type !== MESSAGE_COMMAND);
    this.runnable = new Map(
      slashCommands.flatMap((root) => runnables(root)).map((each) => [each.name, each]),
    );
  }

  get messageCommands(): Registered[] {
    return this.#commands.filter(({ type }) => type === MESSAGE_COMMAND);
  }

  messageCommand(name: string): Registered | undefined {
    return this.messageCommands.find((command) => command.name === name);
  }

  /** The commands as Discord returns them: defaults filled in, translations only on request. */
  list(withTranslations: boolean): object[] {
    const filled = this.#commands.map((command) => ({
      application_id: APPLICATION_ID,
      type: 1,
      name_localizations: null,
      description_localizations: null,
      default_member_permissions: null,
      dm_permission: true,
      contexts: null,
      integration_types: [0],
      nsfw: false,
      ...command,
    }));
    if (withTranslations) return filled;
    return JSON.parse(JSON.stringify(filled), (key, value) =>
      key.endsWith('_localizations') ? undefined : value,
    );
  }
}
