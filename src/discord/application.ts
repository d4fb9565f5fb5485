import { isDeepStrictEqual } from 'node:util';
import {
  type APIApplication,
  DiscordAPIError,
  PermissionFlagsBits,
  REST,
  type RESTOptions,
  Routes,
} from 'discord.js';
import { messageOf, Refusal } from '../support/errors.ts';
import { discordTokenOf, type Settings } from '../support/settings.ts';
import type { Definition } from './interactions/definitions.ts';
import { retryServerErrors } from './retries.ts';
import { makeRequest } from './uploads.ts';

export class TokenRefused extends Refusal {
  constructor() {
    super(
      'Discord refused DISCORD_TOKEN: reset the token under Bot at https://discord.com/developers/applications and set the new one.',
    );
  }
}

export const restOptions = ({ DISCORD_API_URL }: Settings): Partial<RESTOptions> => ({
  ...(DISCORD_API_URL && { api: DISCORD_API_URL }),
  // The library counts edits and follow-ups against the 50 a second from which Discord exempts them.
  globalRequestsPerSecond: 10_000,
  makeRequest,
});

export function createRest(settings: Settings): REST {
  const token = discordTokenOf(settings);
  // A slip in pasting, which no request's header could carry.
  if (/[^!-~]/.test(token)) throw new TokenRefused();
  return new REST(restOptions(settings)).setToken(token);
}

function explain(error: unknown): never {
  if (!(error instanceof DiscordAPIError)) {
    throw new Refusal(
      `Discord does not answer (${messageOf(error)}). Check the network, and DISCORD_API_URL if it is set.`,
    );
  }
  if (error.status === 401) throw new TokenRefused();
  throw new Refusal(
    `Discord refused a request with status ${error.status} (${error.message}). Check the application in the developer portal, and DISCORD_API_URL if it is set.`,
  );
}

const startUpRequest = (request: () => Promise<unknown>, signal?: AbortSignal) =>
  retryServerErrors(request, signal).catch(explain);

/** Checks the token over REST, where a wrong one costs none of the day's gateway logins. */
export async function fetchApplication(rest: REST, signal?: AbortSignal): Promise<APIApplication> {
  const answer = await startUpRequest(() => rest.get(Routes.currentApplication(), { signal }), signal);
  const application = answer as APIApplication;
  if (application.interactions_endpoint_url) {
    throw new Refusal(
      'The application has an Interactions Endpoint URL, so commands would never reach the bot. Clear it under General Information in the developer portal.',
    );
  }
  return application;
}

/** Replies need no permission. These let the bot post its card or an import's result, and play in voice. */
export function inviteLink(applicationId: string): string {
  const permissions =
    PermissionFlagsBits.ViewChannel |
    PermissionFlagsBits.SendMessages |
    PermissionFlagsBits.SendMessagesInThreads |
    PermissionFlagsBits.AttachFiles |
    PermissionFlagsBits.Connect |
    PermissionFlagsBits.Speak |
    PermissionFlagsBits.RequestToSpeak;
  return `https://discord.com/oauth2/authorize?client_id=${applicationId}&scope=bot+applications.commands&permissions=${permissions}`;
}

const COMPARED = [
  'type',
  'name',
  'description',
  'contexts',
  'integration_types',
  'default_member_permissions',
  'options',
  'required',
  'autocomplete',
  'choices',
  'value',
  'min_value',
  'max_value',
  'min_length',
  'max_length',
];

/** Discord adds ids, and drops or fills in what is false or empty. */
function comparableForm(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(comparableForm);
  if (typeof value !== 'object' || value === null) return value;
  const isEmpty = (field: unknown) =>
    field === null || field === false || field === '' || (Array.isArray(field) && field.length === 0);
  const kept = Object.entries(value).filter(([key, field]) => COMPARED.includes(key) && !isEmpty(field));
  return Object.fromEntries(kept.map(([key, field]) => [key, comparableForm(field)]));
}

/** Returns the id of each command by its name, and whether they had changed. */
export async function registerCommands(
  rest: REST,
  applicationId: string,
  definitions: Definition[],
  signal?: AbortSignal,
): Promise<{ ids: Map<string, string>; hasChanged: boolean }> {
  const route = Routes.applicationCommands(applicationId);
  const sorted = (commands: Definition[]) =>
    comparableForm(commands.toSorted((a, b) => a.name.localeCompare(b.name)));
  type Registered = (Definition & { id: string })[];
  const before = (await startUpRequest(() => rest.get(route, { signal }), signal)) as Registered;
  const hasChanged = !isDeepStrictEqual(sorted(before), sorted(definitions));
  const put = () => rest.put(route, { body: definitions, signal });
  const registered = hasChanged ? ((await startUpRequest(put, signal)) as Registered) : before;
  return { ids: new Map(registered.map(({ name, id }) => [name, id])), hasChanged };
}
