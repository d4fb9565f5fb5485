import {
  type APIApplicationCommandBasicOption,
  ApplicationCommandType,
  ApplicationIntegrationType,
  InteractionContextType,
  ApplicationCommandOptionType as Kind,
  PermissionFlagsBits,
  type RESTPostAPIApplicationCommandsJSONBody,
} from 'discord.js';
import { z } from 'zod';
import type { Command, CommandGroup, MessageCommand } from './handlers.ts';

export type Definition = RESTPostAPIApplicationCommandsJSONBody;

const KINDS: Record<string, Kind> = {
  string: Kind.String,
  integer: Kind.Integer,
  boolean: Kind.Boolean,
  attachment: Kind.Attachment,
  member: Kind.User,
  role: Kind.Role,
};

export interface OptionFacts {
  name: string;
  description: string;
  kind: string;
  required: boolean;
  choices: string[];
}

/** A command's options as plain facts, for Discord, for /help and for the manual. */
export function optionsOf(command: Command<never>): OptionFacts[] {
  const schema = z.toJSONSchema(command.options, { io: 'input', unrepresentable: 'any' });
  return Object.entries(schema.properties ?? {}).map(([name, property]) => {
    const { description = '', kind, type, enum: choices = [] } = property as z.core.JSONSchema.BaseSchema;
    return {
      name,
      description,
      kind: String(kind ?? type),
      required: schema.required?.includes(name) ?? false,
      choices: choices.map(String),
    };
  });
}

/** `/playlist add track [playlist]` */
export const usageOf = (command: Command<never>): string =>
  [
    `/${command.name}`,
    ...optionsOf(command).map(({ name, required }) => (required ? name : `[${name}]`)),
  ].join(' ');

const optionDefinitions = (command: Command<never>) =>
  optionsOf(command).map(
    ({ name, description, kind, required, choices }) =>
      ({
        type: KINDS[kind],
        name,
        description,
        required,
        ...(choices.length > 0 && { choices: choices.map((value) => ({ name: value, value })) }),
        ...(name in command.autocomplete && { autocomplete: true }),
      }) as APIApplicationCommandBasicOption,
  );

const placesOf = (worksInDms: boolean) => ({
  contexts: [InteractionContextType.Guild, ...(worksInDms ? [InteractionContextType.BotDM] : [])],
  integration_types: [ApplicationIntegrationType.GuildInstall],
});

export const messageCommandDefinition = ({ name, worksInDms }: MessageCommand<never>): Definition => ({
  type: ApplicationCommandType.Message,
  name,
  ...placesOf(worksInDms),
});

export function definitionOf({
  name,
  summary,
  worksInDms,
  forManagers,
  commands,
}: CommandGroup<never>): Definition {
  const bare = commands.find((command) => command.name === name);
  return {
    type: ApplicationCommandType.ChatInput,
    name,
    description: summary,
    ...placesOf(worksInDms),
    default_member_permissions: forManagers ? PermissionFlagsBits.ManageGuild.toString() : null,
    options: bare
      ? optionDefinitions(bare)
      : commands.map((command) => ({
          type: Kind.Subcommand,
          name: command.name.slice(name.length + 1),
          description: command.summary,
          options: optionDefinitions(command),
        })),
  };
}
