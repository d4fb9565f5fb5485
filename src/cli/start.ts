import { createRest, fetchApplication } from '../discord/application.ts';
import { sampleMusicVariables } from '../library/sample-music.ts';
import { hostAndPortOf } from '../library/web/guard.ts';
import { homeFolder, runningLocalServices } from '../local/services.ts';
import { type Playground, startPlayground } from '../playground/playground.ts';
import { continueAfter } from '../playground/stand-in/snowflake.ts';
import { Refusal } from '../support/errors.ts';
import { createLog } from '../support/log.ts';
import { loadSettings, type Settings } from '../support/settings.ts';
import { onlineMessage } from './bot.ts';
import { bootstrap, printStatus } from './shared/bootstrap.ts';
import { runBot } from './shared/run-bot.ts';
import { loadSampleStation, loadSamples } from './shared/samples.ts';
import { type Defer, runUntilStopped, untilAborted } from './shared/shutdown.ts';
import { superviseWorker } from './shared/worker-process.ts';

async function openPlayground(settings: Settings, defer: Defer): Promise<Playground> {
  try {
    const playground = await startPlayground({ port: settings.PLAYGROUND_PORT });
    defer(() => playground.close());
    return playground;
  } catch (error) {
    const home = homeFolder(settings);
    if (!(error instanceof Refusal && (await runningLocalServices(home)))) throw error;
    throw new Refusal(
      `playlist-bot is already running with the data in ${home}, and port ${settings.PLAYGROUND_PORT} is taken. ` +
        'Use that copy or stop it with Ctrl-C; for a second one, set PLAYLIST_HOME and PLAYGROUND_PORT.',
    );
  }
}

/** Its own station always plays. Nothing else is asked unless the host has set WEB_AUDIO. */
function webAudioVariables(
  { WEB_AUDIO, WEB_AUDIO_HOSTS }: Settings,
  { url }: Playground,
): Record<string, string> {
  const own = hostAndPortOf(new URL(url));
  return WEB_AUDIO
    ? { WEB_AUDIO_HOSTS: [...WEB_AUDIO_HOSTS, own].join() }
    : { WEB_AUDIO: 'listed', WEB_AUDIO_HOSTS: own };
}

export const start = (given: Settings): Promise<void> =>
  runUntilStopped(async (defer, signal) => {
    const playground = given.DISCORD_TOKEN ? null : await openPlayground(given, defer);
    const discord: Record<string, string> = playground
      ? { DISCORD_TOKEN: playground.token, DISCORD_API_URL: playground.apiUrl, DISCORD_SHARD: '' }
      : {};
    const application = await fetchApplication(createRest(loadSettings(discord)), signal);

    const opened = await bootstrap(given, { redis: true, owns: true, signal }, defer);
    if (opened.migrated.length > 0) printStatus(`Migrated the keyspace ${given.CASSANDRA_KEYSPACE}.`);
    const variables = {
      ...opened.variables,
      ...discord,
      ...sampleMusicVariables(given),
      ...(playground && webAudioVariables(given, playground)),
    };
    const deps = { store: opened.store, settings: loadSettings(variables) };
    if (playground) continueAfter((await deps.store.db.clock.next()) / 1000);
    const log = createLog(deps.settings).child({ role: 'bot' });
    const workerPort = given.MONITORING_PORT && { MONITORING_PORT: String(given.MONITORING_PORT + 1) };
    await superviseWorker({ ...variables, ...workerPort }, log, signal, defer);
    const { failed, queue } = await runBot(deps, application.id, log, defer, signal);

    if (playground)
      await Promise.all([loadSamples(deps, queue, signal), loadSampleStation(deps, playground.station)]);
    console.log(playground ? `The playground is ready at ${playground.url}` : onlineMessage(application.id));
    printStatus(
      playground
        ? `Its server's id, for import, scan and export, is ${playground.guildId}, and its station is at ${playground.station.address}. Ctrl-C stops everything.`
        : 'Ctrl-C stops everything.',
    );
    await Promise.race([untilAborted(signal), failed]);
    printStatus('Stopping…');
  });
