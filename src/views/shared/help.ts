import { optionsOf, usageOf } from '../../discord/interactions/definitions.ts';
import type { Command, CommandGroup } from '../../discord/interactions/handlers.ts';
import { button, card, type Message, row } from '../../discord/replies/message.ts';
import { lines, subtext } from '../../discord/replies/text.ts';
import { browseButtons } from '../catalog/listings.ts';
import { routes } from './routes.ts';

const exampleOf = ({ name, example }: Command<never>): string => `\`${`/${name} ${example}`.trim()}\``;

type CommandIds = ReadonlyMap<string, string>;

/** Pressing it begins the command. A subcommand has the id of its group. */
function mentionOf(name: string, ids: CommandIds): string {
  const id = ids.get(name.replace(/ .*/, ''));
  return id ? `</${name}:${id}>` : `**/${name}**`;
}

const groupText = ({ name, summary, commands }: CommandGroup<never>, ids: CommandIds): string =>
  commands.length > 1
    ? lines(
        `**/${name}**: ${summary}`,
        subtext(commands.map((command) => mentionOf(command.name, ids)).join(' ')),
      )
    : commands.map((command) => `${mentionOf(command.name, ids)}: ${summary}`).join();

/** The few things that people come to do. */
export function helpOverview(
  { isInServer, isAdmin }: { isInServer: boolean; isAdmin: boolean },
  ids: CommandIds,
): Message {
  return card(
    'plain',
    lines(
      '### playlist-bot',
      isInServer
        ? "Browse this server's music, build playlists, and hear them together."
        : 'Your playlists work here too. Browsing and playing music need a server.',
    ),
    isInServer &&
      lines(
        '**Listen together**',
        `Join a voice channel, and ${mentionOf('play', ids)} a track, an album or a playlist. ${mentionOf('radio list', ids)} shows the stations.`,
      ),
    isInServer &&
      lines(
        '**Find music**',
        `Type a few words into ${mentionOf('tracks search', ids)}, or browse with the buttons below.`,
      ),
    lines(
      '**Keep what you like**',
      `${mentionOf('playlist add', ids)} takes a track or a link, and ${mentionOf('playlist list', ids)} shows your playlists. To keep a link that someone has posted, choose **Add to playlist** in that message's Apps menu.`,
    ),
    isAdmin &&
      lines(
        '**Get something to play**',
        `${mentionOf('upload', ids)} a song, or add a station with ${mentionOf('radio add', ids)}. ${mentionOf('catalog wanted', ids)} shows what members miss.`,
      ),
    isAdmin &&
      lines(
        '**Fill the catalogue**',
        `Give ${mentionOf('catalog import', ids)} a list of tracks, or read the host's music with ${mentionOf('catalog scan', ids)}.`,
      ),
    row(...(isInServer ? browseButtons() : []), button('All commands', routes.allCommands.id())),
  );
}

export const allCommands = (groups: CommandGroup<never>[], ids: CommandIds): Message =>
  card(
    'plain',
    '### All commands',
    groups.map((group) => groupText(group, ids)).join('\n'),
    subtext('`/help playlist` or `/help playlist add` tells more, with examples.'),
  );

export const helpForGroup = ({ name, summary, commands }: CommandGroup<never>, ids: CommandIds): Message =>
  card(
    'plain',
    lines(`### /${name}`, summary),
    lines(
      ...commands.flatMap((command) => [
        `${mentionOf(command.name, ids)}: ${command.summary}`,
        !!command.example && subtext(exampleOf(command)),
      ]),
    ),
  );

export const helpForCommand = (command: Command<never>, ids: CommandIds): Message =>
  card(
    'plain',
    lines(`### ${mentionOf(command.name, ids)}`, command.summary, subtext(`\`${usageOf(command)}\``)),
    lines(
      ...optionsOf(command).map(
        ({ name, description, required, choices }) =>
          `**${name}**${required ? '' : ' (optional)'}: ${description}${choices.length > 0 ? ` (${choices.join(', ')})` : ''}`,
      ),
      `Example: ${exampleOf(command)}`,
    ),
  );
