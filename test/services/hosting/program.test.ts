import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { migrate } from '../../../src/data/cassandra/migrate.ts';
import { freePort } from '../../../src/local/ports.ts';
import { parseSettings } from '../../../src/support/settings.ts';
import { freshVariables } from '../../support/app.ts';
import { csvFile, importFile, manyRows } from '../../support/catalog.ts';
import { startDiscord } from '../../support/discord-driver.ts';
import { storeFor } from '../../support/keyspace.ts';
import { runProgram, scratchFolder, startProgram } from '../../support/program.ts';
import { occupy } from '../../unit/local/helpers.ts';

const variables = freshVariables();
beforeAll(() => migrate(parseSettings(variables)));

function saved(rows) {
  const path = join(scratchFolder(), 'tracks.csv');
  writeFileSync(path, csvFile(rows).data);
  return path;
}

async function withDiscord(overrides = {}) {
  const discord = await startDiscord();
  onTestFinished(() => discord.close());
  return {
    discord,
    settings: { ...variables, DISCORD_TOKEN: discord.token, DISCORD_API_URL: discord.apiUrl, ...overrides },
  };
}

const monitorOf = async (program) => {
  const [, port] = await program.until(/"port":(\d+)/);
  return (path) => fetch(`http://127.0.0.1:${port}${path}`);
};

describe('import and export', () => {
  const run = (...args) => runProgram([...args, '--guild', '42'], variables);
  const rows = [
    ['A', 'Yes, "No"', 'Rock', 225],
    ['A', 'Yes, "No"'],
    ['B', '=1+1'],
    ['C', ''],
  ];

  it('work the queue themselves, print only JSON, and count a rejected row as done', async () => {
    const { code, stdout } = await run('import', saved(rows), '--json');
    expect([code, JSON.parse(stdout)]).toMatchObject([
      0,
      { rows: 4, added: 2, updated: 0, unchanged: 0, repeated: 1, rejected: 1 },
    ]);
  });

  it('give a CSV that imports again without a change', async () => {
    const { code, stdout } = await run('export');
    expect([code, stdout[0]]).toEqual([0, '\uFEFF']);
    expect(parse(stdout, { bom: true, columns: true })).toContainEqual(
      expect.objectContaining({
        track_id: expect.any(String),
        artist: 'A',
        track: 'Yes, "No"',
        genre: 'Rock',
        track_length_in_seconds: '225',
        music_file: '',
      }),
    );
    const path = saved([]);
    writeFileSync(path, stdout);
    expect(JSON.parse((await run('import', path, '--json')).stdout)).toMatchObject({ rows: 2, unchanged: 2 });
  });

  it('replace on request, and exit with 1 on a file without tracks', async () => {
    expect(await run('import', saved([]), '--replace', '--json')).toMatchObject({ code: 1, stdout: '' });
    expect(await run('import', saved([['Z', 'Only']]), '--replace')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('The catalogue has 1 track.'),
    });
  });
});

describe('doctor', () => {
  it('passes working services', async () => {
    const { code, stdout } = await runProgram(['doctor'], (await withDiscord()).settings);
    expect([code, stdout.match(/^\w+ +\w+/gm)]).toEqual([
      0,
      ['Settings', 'Discord', 'Cassandra', 'Redis', 'Uploads', 'Web'].map((name) => `ok    ${name}`),
    ]);
    expect(stdout).toMatch(/^-- +Library: none.*MUSIC_DIR/m);
  });

  it('fails a library that is set and cannot be played, unless it is told to leave that out', async () => {
    const { settings } = await withDiscord({ MUSIC_DIR: '/no/such/music', FFMPEG_PATH: '/no/such/ffmpeg' });
    expect(await runProgram(['doctor'], settings)).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/FAIL +Library: \/no\/such\/music.*missing.*\nFAIL +ffmpeg.*FFMPEG_PATH/),
    });
    expect((await runProgram(['doctor', '--no-library'], settings)).code).toBe(0);
  });

  it('names every fault with its setting, and no password', async () => {
    const { settings } = await withDiscord({
      DISCORD_TOKEN: 'wrong',
      CASSANDRA_DATACENTER: 'elsewhere',
      REDIS_URL: `redis://:hunter2@127.0.0.1:${await freePort()}`,
    });
    const { code, stdout, stderr } = await runProgram(['doctor'], settings);
    expect([code, stderr]).toEqual([1, '3 things to mend.\n']);
    expect(stdout).toMatch(/FAIL.*DISCORD_TOKEN.*\nFAIL.*CASSANDRA_DATACENTER.*\nFAIL.*REDIS_URL/);
    expect(stdout).not.toContain('hunter2');
  });
});

describe('with a token', () => {
  it('start prints the invite link and loads no sample; commands are registered only when they differ', async () => {
    const { discord, settings } = await withDiscord();
    const guild = discord.guild();
    const first = startProgram([], { ...settings, DISCORD_TOKEN: `Bot ${discord.token} ` });
    const [link] = await first.until(/https:\S+authorize\S+/);
    expect(Object.fromEntries(new URL(link).searchParams)).toEqual({
      client_id: discord.bot.id,
      scope: 'bot applications.commands',
      permissions: '279176055808',
    });
    expect((await storeFor(variables).jobs.history(guild.id)).length).toBe(0);
    expect((await importFile(guild.member({ admin: true }), csvFile(manyRows(2)))).text).toContain(': done.');
    expect(await first.stop()).toBe(0);
    expect(first.stdout + first.stderr).not.toMatch(/sample|playground/i);

    async function putsAfterStart() {
      const bot = startProgram(['bot'], settings);
      await bot.until(/is ready/);
      await bot.stop();
      return discord.commandPuts;
    }
    expect(await putsAfterStart()).toBe(1);
    discord.standIn.commands.replace([{ name: 'old', description: 'From an earlier release' }]);
    expect(await putsAfterStart()).toBe(3);
    expect(discord.violations).toEqual([]);
  });

  it('a busy monitoring port costs no login', async () => {
    const { discord, settings } = await withDiscord({ MONITORING_PORT: `${await occupy()}` });
    expect(await runProgram(['bot'], settings)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^.*MONITORING_PORT.*\n$/),
    });
    expect(discord.standIn.gateway.identifies).toBe(0);
  });

  it('a gateway that stays silent shows in /health, and does not hold up a stop', async () => {
    const { discord, settings } = await withDiscord({ MONITORING_PORT: '0' });
    const accept = vi.spyOn(discord.standIn.gateway, 'accept').mockImplementation(() => {});
    const bot = startProgram(['bot'], settings);
    const get = await monitorOf(bot);
    await expect.poll(() => accept.mock.calls.length).toBe(1);
    const health = await get('/health');
    expect([health.status, await health.json()]).toMatchObject([503, { status: 'down', discord: false }]);
    expect(await bot.stop()).toBe(0);
  });

  it("bot and worker serve /health and /metrics, and an error's reference finds its log line", async () => {
    const { discord, settings } = await withDiscord({ MONITORING_PORT: '0', LOG_LEVEL: 'debug' });
    const admin = discord.guild().member({ admin: true });
    const bot = startProgram(['bot'], settings);
    const fromBot = await monitorOf(bot);
    await bot.until(/is ready/);
    const reply = await admin.run('catalog import', { file: csvFile(manyRows(7)) });
    await expect.poll(async () => (await fromBot('/metrics')).text()).toContain('playlist_queue_depth 1');

    const worker = startProgram(['worker'], settings);
    const fromWorker = await monitorOf(worker);
    await reply.until(': done.', { timeout: 30_000 });
    await expect
      .poll(async () => (await fromWorker('/metrics')).text())
      .toContain('playlist_import_rows_total 7');
    for (const get of [fromBot, fromWorker])
      expect(await (await get('/health')).json()).toMatchObject({
        status: 'ok',
        cassandra: true,
        redis: true,
      });

    const breakStats = 'ALTER TABLE statistics DROP counter_value';
    await storeFor(variables).db.client.execute(breakStats, [], { prepare: false });
    const [, reference] = (await admin.run('stats')).text.match(/reference: \W?(\w+)/);
    const [line] = await bot.until(new RegExp(`^.*${reference}.*$`, 'm'));
    expect(JSON.parse(line)).toMatchObject({
      level: 50,
      role: 'bot',
      handler: '/stats',
      err: { message: expect.stringContaining('statistics') },
    });
    expect(await (await fromBot('/metrics')).text()).toContain(
      'playlist_interaction_seconds_count{handler="/stats",outcome="error"} 1',
    );

    expect(await Promise.all([bot.stop(), worker.stop()])).toEqual([0, 0]);
    const logs = bot.stderr + worker.stderr;
    expect(
      logs
        .trim()
        .split('\n')
        .filter((each) => !JSON.parse(each).msg),
    ).toEqual([]);
    expect(logs).not.toContain(discord.token);
  });
});
