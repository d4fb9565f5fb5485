import { type APIMessage, DiscordAPIError, type REST, Routes } from 'discord.js';
import { withRetries } from '../retries.ts';
import { type Message, payloadOf } from './message.ts';

function requestOf(message: Message) {
  const { components, flags, allowedMentions } = payloadOf(message);
  const attachments = message.files.map(({ name }, id) => ({ id, filename: name }));
  return {
    body: { components, flags, allowed_mentions: allowedMentions, attachments },
    files: message.files,
  };
}

/** The message's id. Null where Discord refuses for good: an expired token, a dismissed message, a missing permission. */
async function send(request: () => Promise<unknown>): Promise<string | null> {
  try {
    return ((await withRetries(request)) as APIMessage).id;
  } catch (error) {
    if (error instanceof DiscordAPIError && error.status !== 400) return null;
    throw error;
  }
}

/** Without `auth: false`, an expired interaction token would make the client forget the bot's token. */
export const editReply = (
  rest: REST,
  applicationId: string,
  token: string,
  message: Message,
): Promise<string | null> =>
  send(() =>
    rest.patch(Routes.webhookMessage(applicationId, token, '@original'), {
      ...requestOf(message),
      auth: false,
    }),
  );

/** Discord drops a second message with the same nonce, so a retry posts nothing twice. */
export function postInChannel(
  rest: REST,
  channelId: string,
  message: Message,
  nonce: string,
): Promise<string | null> {
  const { body, files } = requestOf(message);
  return send(() =>
    rest.post(Routes.channelMessages(channelId), { body: { ...body, nonce, enforce_nonce: true }, files }),
  );
}

export const editInChannel = (
  rest: REST,
  channelId: string,
  id: string,
  message: Message,
): Promise<string | null> => send(() => rest.patch(Routes.channelMessage(channelId, id), requestOf(message)));
