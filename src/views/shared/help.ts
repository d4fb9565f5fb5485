import { optionsOf, usageOf } from '../../discord/interactions/definitions.ts';
import type { Command, CommandGroup } from '../../discord/interactions/handlers.ts';
import { card, type Message, row } from '../../discord/replies/message.ts';
import { lines, subtext } from '../../discord/replies/text.ts';
import { browseButtons } from '../catalog/listings.ts';

const exampleOf = ({ name, example }: Command<never>): string => `\`${`/${name} ${example}`.trim()}\``;

type CommandIds = ReadonlyMap<string, string>;

/** Pressing it begins the command. A subcommand has the id of its group. */
function mentionOf({ name }: Command<never>, ids: CommandIds): string {
  const id = ids.get(name.replace(/ .*/, ''));
  return id ? `</${name}:${id}>` : `**/${name}**`;
}

const groupText = ({ name, summary, commands }: CommandGroup<never>, ids: CommandIds): string =>
  commands.length > 1
    ? lines(`**/${name}**: ${summary}`, subtext(commands.map((command) => mentionOf(command, ids)).join(' ')))
    : commands.map((command) => `${mentionOf(command, ids)}: ${summary}`).join();

export function helpOverview(
  groups: CommandGroup<never>[],
  firstSteps: Command<never>[],
  isInServer: boolean,
  ids: CommandIds,
): Message {
  const usable = groups.filter(({ worksInDms }) => isInServer || worksInDms);
  const examples = firstSteps.filter((step) => usable.some(({ commands }) => commands.includes(step)));
  return card(
    'plain',
    lines(
      '### playlist-bot',
      isInServer
        ? "Browse this server's music, build playlists, and hear them together."
        : 'Your playlists work here too. Browsing and playing music need a server.',
      `Try ${examples.map(exampleOf).join(' or ')}. To keep a link that someone has posted, choose **Add to playlist** in that message's Apps menu.`,
    ),
    groups.map((group) => groupText(group, ids)).join('\n'),
    subtext('`/help playlist` or `/help playlist add` tells more, with examples.'),
    isInServer && row(...browseButtons()),
  );
}

export const helpForGroup = ({ name, summary, commands }: CommandGroup<never>, ids: CommandIds): Message =>
  card(
    'plain',
    lines(`### /${name}`, summary),
    lines(
      ...commands.flatMap((command) => [
        `${mentionOf(command, ids)}: ${command.summary}`,
        !!command.example && subtext(exampleOf(command)),
      ]),
    ),
  );

export const helpForCommand = (command: Command<never>, ids: CommandIds): Message =>
  card(
    'plain',
    lines(`### ${mentionOf(command, ids)}`, command.summary, subtext(`\`${usageOf(command)}\``)),
    lines(
      ...optionsOf(command).map(
        ({ name, description, required, choices }) =>
          `**${name}**${required ? '' : ' (optional)'}: ${description}${choices.length > 0 ? ` (${choices.join(', ')})` : ''}`,
      ),
      `Example: ${exampleOf(command)}`,
    ),
  );
