import { groups } from '../src/commands/all.ts';
import { optionsOf, usageOf } from '../src/discord/interactions/definitions.ts';
import { parseSettings, settingsSchema } from '../src/support/settings.ts';

const NOTICE = '<!-- Written by `npm run docs` from the definitions in src/. -->';

const table = (header: string[], rows: string[][]): string =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

function commandsPage(): string {
  const sections = groups.map(({ name, worksInDms, forManagers, commands }) => {
    const rows = commands.map((command) => [
      `\`${usageOf(command)}\``,
      command.summary,
      optionsOf(command)
        .map(
          (option) =>
            `**${option.name}**${option.choices.length > 0 ? ` (${option.choices.join(', ')})` : ''}: ${option.description}`,
        )
        .join('<br>'),
    ]);
    const where = `${worksInDms ? 'In servers and in DMs' : 'In servers'}${forManagers ? ', for members with Manage Server or the curator role' : ''}.`;
    return `## /${name}\n\n${where}\n\n${table(['Command', 'What it does', 'Options'], rows)}`;
  });
  const intro =
    'Brackets mark what is optional. Replies are private to the caller. Track, artist, genre, playlist, station and entry options suggest values as you type, and [typed text works too](search.md). [Playlists](playlists.md) and [importing](importing.md) have the rules behind these commands.';
  return `${[NOTICE, '# Commands', intro, ...sections].join('\n\n')}\n`;
}

const defaults: Record<string, unknown> = parseSettings({});
const settings = Object.entries(settingsSchema.shape).map(([name, { description = '' }]) => ({
  name,
  description,
  fallback: String(defaults[name] ?? ''),
}));

function settingsPage(): string {
  const tableOf = (isLimit: boolean) =>
    table(
      ['Variable', 'Default', 'Meaning'],
      settings
        .filter(({ name }) => name.startsWith('MAX_') === isLimit)
        .map(({ name, fallback, description }) => [
          `\`${name}\``,
          fallback && `\`${fallback}\``,
          description,
        ]),
    );
  const intro =
    'Settings come from the environment, or else from `.env` in the working folder. An empty value counts as unset. If any settings are invalid, the program lists them all and does not start.';
  return `${[NOTICE, '# Settings', intro, tableOf(false), '## Limits', 'Someone who reaches a limit is told what it is.', tableOf(true)].join('\n\n')}\n`;
}

const envExample = (): string =>
  `${['# Copy this file to .env, and uncomment what you change.', ...settings.map(({ name, description, fallback }) => `# ${description.replaceAll('`', '')}\n#${name}=${fallback}`)].join('\n\n')}\n`;

/** The files that are made from the definitions of commands and settings, by path. */
export const generatedFiles = (): Record<string, string> => ({
  'docs/commands.md': commandsPage(),
  'docs/settings.md': settingsPage(),
  '.env.example': envExample(),
});
