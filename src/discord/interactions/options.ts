import { extname } from 'node:path';
import type {
  AutocompleteInteraction,
  ChatInputCommandInteraction,
  Attachment as DiscordAttachment,
} from 'discord.js';
import { z } from 'zod';
import type { UserId } from '../../music/ids.ts';
import type { Attachment, RawOptions } from './handlers.ts';

/** Options that Discord fills through a picker of its own. The `kind` decides which. */
export const attachmentOption = () =>
  z.object({ name: z.string(), size: z.number(), url: z.string() }).meta({ kind: 'attachment' });
export const memberOption = () =>
  z.object({ id: z.custom<UserId>(), isBot: z.boolean() }).meta({ kind: 'member' });
export const roleOption = () => z.string().meta({ kind: 'role' });

type WithOptions = ChatInputCommandInteraction | AutocompleteInteraction;

export const commandNameOf = ({ commandName, options }: WithOptions): string =>
  [commandName, options.getSubcommand(false)].filter(Boolean).join(' ');

/** Discord cleans a file's name, and keeps the original, without its extension, as the title. */
export const attachmentOf = ({ name, title, size, url, contentType }: DiscordAttachment): Attachment => ({
  name: title ? title + extname(name) : name,
  size,
  url,
  type: contentType,
});

/** The values given so far, in the shapes of the schemas above. In autocomplete a member is a bare id. */
export function rawOptionsOf({ options }: WithOptions): RawOptions {
  const given = options.getSubcommand(false) ? (options.data[0]?.options ?? []) : options.data;
  return Object.fromEntries(
    given.map(({ name, value, attachment, user }) => {
      if (attachment) return [name, attachmentOf(attachment)];
      return [name, user ? { id: user.id, isBot: user.bot } : value];
    }),
  );
}
