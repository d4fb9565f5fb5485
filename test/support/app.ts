import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, inject } from 'vitest';
import { runBot } from '../../src/cli/shared/run-bot.ts';
import { runWorker } from '../../src/cli/shared/run-worker.ts';
import { migrate } from '../../src/data/cassandra/migrate.ts';
import { openStore } from '../../src/data/store.ts';
import { createRest, fetchApplication } from '../../src/discord/application.ts';
import { JobQueue } from '../../src/jobs/queue.ts';
import { createLog } from '../../src/support/log.ts';
import { parseSettings } from '../../src/support/settings.ts';
import { startDiscord } from './discord-driver.ts';

/** This run's services with a keyspace, and so a queue, that nothing else uses. */
export function freshVariables(overrides = {}) {
  const variables = inject('variables');
  return {
    ...variables,
    CASSANDRA_KEYSPACE: `${variables.CASSANDRA_KEYSPACE}_${randomBytes(3).toString('hex')}`,
    ...overrides,
  };
}

/** The real bot and worker in this process, on real services, behind a stand-in of their own. */
export async function startApp(overrides = {}) {
  const discord = await startDiscord();
  const variables = freshVariables({
    DISCORD_TOKEN: discord.token,
    DISCORD_API_URL: discord.apiUrl,
    MEMBER_COMMANDS_PER_MINUTE: '0',
    ...overrides,
  });
  const home = { PLAYLIST_HOME: mkdtempSync(join(tmpdir(), 'playlist-bot-test-')) };
  const settings = parseSettings({ ...home, ...variables });
  await migrate(settings);
  const store = openStore(settings);
  const logs = [];
  const log = createLog(settings, { write: (line) => logs.push(JSON.parse(line)) });

  /** Runs a role with a Cassandra client of its own, as a process would have. */
  async function launch(changes, run) {
    const steps = [];
    const own = parseSettings({ ...home, ...variables, ...changes });
    const deps = { settings: own, store: openStore(own) };
    steps.push(() => deps.store.db.close());
    await deps.store.db.client.connect();
    const running = await run(deps, (step) => steps.push(step));
    const stop = async () => {
      for (const step of steps.splice(0).reverse()) await step();
    };
    return { ...running, stop };
  }

  const app = {
    discord,
    variables,
    settings,
    store,
    logs,
    bot: null,
    worker: null,
    /** Stops the bot if it runs, and starts it with these settings changed. */
    async restartBot(changes = {}) {
      await app.bot?.stop();
      app.bot = await launch(changes, async (deps, defer) =>
        runBot(deps, (await fetchApplication(createRest(deps.settings))).id, log, defer),
      );
      await app.bot.queue.connected().catch(() => {});
    },
    async restartWorker(changes = {}) {
      await app.worker?.stop();
      app.worker = await launch(changes, async (deps, defer) => {
        const queue = new JobQueue(deps.settings, log);
        defer(() => queue.close());
        runWorker(deps, queue, log, defer, () => {});
      });
    },
    async close() {
      await Promise.all([app.bot?.stop(), app.worker?.stop()]);
      await Promise.all([store.db.close(), discord.close()]);
      rmSync(home.PLAYLIST_HOME, { recursive: true, force: true });
    },
  };
  await Promise.all([app.restartBot(), app.restartWorker()]);
  return app;
}

/** For a file that looks at the whole keyspace or queue, or leaves either in disorder. */
export const ownKeyspace = () => ({ CASSANDRA_KEYSPACE: freshVariables().CASSANDRA_KEYSPACE });

/**
 * One app for a test file. Every test also fails on a broken rule of Discord's or a logged error.
 * The files that one worker runs share a keyspace, since Cassandra slows with every table that it holds.
 */
export function useApp(overrides = {}) {
  let app;
  beforeAll(async () => {
    const shared = `${inject('variables').CASSANDRA_KEYSPACE}_${process.pid}`;
    app = await startApp({ CASSANDRA_KEYSPACE: shared, ...overrides });
  });
  afterEach(() => {
    expect(app.discord.violations.splice(0)).toEqual([]);
    expect(
      app.logs
        .splice(0)
        .filter(({ level }) => level >= 50)
        .map(({ msg, err }) => err?.stack ?? msg),
    ).toEqual([]);
  });
  afterAll(() => app?.close());
  return new Proxy({}, { get: (_, name) => app[name] });
}
