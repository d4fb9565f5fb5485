import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { VERSION } from '../../../src/support/package.ts';
import { startDiscord } from '../../support/discord-driver.ts';
import { runProgram, scratchFolder, startProgram } from '../../support/program.ts';
import { occupy } from '../local/helpers.ts';

it('prints its version and its help, whatever the settings', async () => {
  const wrong = { LOG_LEVEL: 'loud' };
  expect(await runProgram(['--version'], wrong)).toEqual({ code: 0, stdout: `${VERSION}\n`, stderr: '' });
  const { code, stdout } = await runProgram(['--help'], wrong);
  expect([code, stdout.match(/(?<=^ {2})[a-z]+/gm).join(' ')]).toEqual([
    0,
    'start bot worker migrate import scan export preview doctor backup restore help',
  ]);
});

it.each(['imprt', '--bogus', 'start now', 'import a.csv', 'export --guild general', 'restore'])(
  'exits with 2 on the wrong usage "%s"',
  async (line) => {
    expect(await runProgram(line.split(' '))).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining('--help'),
    });
  },
);

it('lists all mistakes in the environment and in .env at once, without their values', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, '.env'), 'LOG_LEVEL=loud\nSTAR_TTL_SECONDS=never\nCASSANDRA_PASSWORD=hunter2\n');
  const program = startProgram(
    [],
    { REDIS_URL: 'http://:hunter2@127.0.0.1', STAR_TTL_SECONDS: '5' },
    { cwd },
  );
  expect(await program.exited).toBe(1);
  expect(program.stderr.match(/(?<=- )\w+/g)).toEqual(['REDIS_URL', 'LOG_LEVEL', 'CASSANDRA_USERNAME']);
  expect(program.stderr).not.toContain('hunter2');
});

it('previews without a service, and exits with 1 on a missing file', async () => {
  const path = join(scratchFolder(), 'tracks.csv');
  expect(await runProgram(['preview', path, '--json'])).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^.*tracks\.csv.*\n$/),
  });
  writeFileSync(path, 'artist,track,genre\nA,B,Rock\nC,,Pop\n');
  const { code, stdout } = await runProgram(['preview', path, '--json']);
  expect([code, JSON.parse(stdout)]).toMatchObject([
    0,
    {
      tracks: [{ line: 2, artist: 'A', title: 'B', genres: ['Rock'], seconds: null }],
      rejected: [{ line: 3, reason: expect.any(String) }],
    },
  ]);
});

it.each([
  ['start', 'wrong'],
  ['bot', '“pasted\nbadly”'],
])('%s ends with one sentence on a wrong token, before any login or service', async (role, token) => {
  const discord = await startDiscord();
  onTestFinished(() => discord.close());
  expect(await runProgram([role], { DISCORD_TOKEN: token, DISCORD_API_URL: discord.apiUrl })).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^Discord refused DISCORD_TOKEN: .*\n$/),
  });
  expect(discord.standIn.gateway.identifies).toBe(0);
});

it('names the remedy for a busy port', async () => {
  expect(await runProgram([], { PLAYGROUND_PORT: `${await occupy()}` })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^.*is in use. Set PLAYGROUND_PORT.*\n$/),
  });
});
