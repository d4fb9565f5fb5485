#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { VERSION } from '../support/package.ts';
import { loadSettings } from '../support/settings.ts';
import { addColumnFlags } from './shared/column-flags.ts';
import { describeFailure } from './shared/failure.ts';

function guildId(text: string): string {
  if (/^\d{1,20}$/.test(text)) return text;
  throw new InvalidArgumentError(
    "It must be a server's id: in Discord, turn on Developer Mode, then right-click the server and Copy Server ID.",
  );
}

const program = new Command('playlist-bot')
  .description('A Discord bot that gives a community its own music catalogue and shared playlists.')
  .version(VERSION)
  .exitOverride()
  .showHelpAfterError('See playlist-bot --help.')
  .addHelpText('after', '\nSettings come from the environment or .env; .env.example lists them.');

// Each subcommand is loaded when it runs, since discord.js alone takes a good part of a second.
program
  .command('start', { isDefault: true })
  .description('run everything: services, bot and worker; without DISCORD_TOKEN, in the playground')
  .action(async () => (await import('./start.ts')).start(loadSettings()));
program
  .command('bot')
  .description('answer commands')
  .action(async () => (await import('./bot.ts')).bot(loadSettings()));
program
  .command('worker')
  .description('run imports')
  .action(async () => (await import('./worker.ts')).worker(loadSettings()));
program
  .command('migrate')
  .description('bring the schema up to date')
  .action(async () => (await import('./migrate.ts')).migrateSchema(loadSettings()));
addColumnFlags(
  program
    .command('import')
    .description("import a file into a server's catalogue, and wait for it")
    .argument('<file>')
    .requiredOption('--guild <id>', "the server's id", guildId)
    .option('--replace', 'drop the tracks that the file lacks')
    .option('--instead', 'first undo the latest import, which must be of this file')
    .option('--json', 'print the counts as JSON'),
).action(async (file, options) => (await import('./import.ts')).importFile(file, options, loadSettings()));
program
  .command('scan')
  .description("scan the music library into a server's catalogue, and wait for it")
  .requiredOption('--guild <id>', "the server's id", guildId)
  .option('--replace', 'drop the tracks that the library lacks')
  .option('--json', 'print the counts as JSON')
  .action(async (options) => (await import('./scan.ts')).scan(options, loadSettings()));
program
  .command('export')
  .description("print a server's catalogue as CSV")
  .requiredOption('--guild <id>', "the server's id", guildId)
  .action(async ({ guild }) => (await import('./export.ts')).exportCatalog(guild, loadSettings()));
addColumnFlags(
  program
    .command('preview')
    .description('read a file as an import would; needs no service')
    .argument('<file>')
    .option('--json', 'print every row as JSON'),
).action(async (file, options) => (await import('./preview.ts')).preview(file, options, loadSettings()));
program
  .command('doctor')
  .description('check settings and services, and say how to mend them')
  .option('--no-library', 'leave out the music library and ffmpeg, without which the bot still runs')
  .action(async (options) => (await import('./doctor.ts')).doctor(options, loadSettings()));
program
  .command('backup')
  .description('write everything stored to one file')
  .argument('<file>')
  .action(async (file) => (await import('./backup.ts')).backup(file, loadSettings()));
program
  .command('restore')
  .description('fill an empty keyspace from a backup')
  .argument('<file>')
  .action(async (file) => (await import('./restore.ts')).restore(file, loadSettings()));

const [firstWord] = process.argv.slice(2);

// A reader such as `head` may leave early.
process.stdout.on('error', () => {});

// Node's own report would print the error's fields, and those of a failed request hold its token.
process.on('uncaughtException', async (error) => {
  console.error(await describeFailure(error).catch(() => error.name));
  process.exit(1);
});

try {
  // Left to itself, commander would take a mistyped subcommand for an argument of `start`.
  if (
    firstWord &&
    !firstWord.startsWith('-') &&
    ![...program.commands.map((command) => command.name()), 'help'].includes(firstWord)
  ) {
    program.error(`error: unknown command '${firstWord}'`);
  }
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) console.error(await describeFailure(error));
  process.exitCode = error instanceof CommanderError ? error.exitCode && 2 : 1;
}
// Drivers can keep a socket to a service that is down for some seconds more.
process.stdout.write('', () => process.exit());
