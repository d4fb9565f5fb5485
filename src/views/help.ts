import { optionsOf, usageOf } from '../discord/definitions.ts';
import type { Command, CommandGroup } from '../discord/handlers.ts';
import { card, type Message, row } from '../discord/message.ts';
import { lines, subtext } from '../discord/text.ts';
import { browseButtons } from './listings.ts';

const exampleOf = ({ name, example }: Command<never>): string => `\`${`/${name} ${example}`.trim()}\``;

export const helpOverview = (
  groups: CommandGroup<never>[],
  firstSteps: Command<never>[],
  isInServer: boolean,
): Message =>
  card(
    'plain',
    lines(
      '### playlist-bot',
      "Browse this server's music, build playlists, and hear them together. `/play` plays what the bot's host owns, and every track links to where else it can be heard.",
      `Try ${firstSteps.map(exampleOf).join(' or ')}.`,
    ),
    groups
      .map(({ name, summary, commands }) =>
        lines(
          `**/${name}**: ${summary}`,
          commands.length > 1 &&
            subtext(commands.map((command) => command.name.slice(name.length + 1)).join(' · ')),
        ),
      )
      .join('\n'),
    subtext('`/help playlist` or `/help playlist add` tells more, with examples.'),
    isInServer && row(...browseButtons()),
  );

export const helpForGroup = ({ name, summary, commands }: CommandGroup<never>): Message =>
  card(
    'plain',
    lines(`### /${name}`, summary),
    lines(...commands.flatMap((command) => [exampleOf(command), subtext(command.summary)])),
  );

export const helpForCommand = (command: Command<never>): Message =>
  card(
    'plain',
    lines(`### /${command.name}`, command.summary, subtext(`\`${usageOf(command)}\``)),
    lines(
      ...optionsOf(command).map(
        ({ name, description, required, choices }) =>
          `**${name}**${required ? '' : ' (optional)'}: ${description}${choices.length > 0 ? ` (${choices.join(', ')})` : ''}`,
      ),
      `Example: ${exampleOf(command)}`,
    ),
  );
