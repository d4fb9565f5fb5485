// What a playground has before anyone has put anything into it.
import type { Deps } from '../../actions/context.ts';
import type { Job } from '../../data/jobs/types.ts';
import type { JobQueue } from '../../jobs/queue.ts';
import { playsSampleMusic } from '../../library/sample-music.ts';
import {
  PLAYGROUND_GUILD_ID as GUILD,
  type InteractionId,
  type StationId,
  timeUuidOf,
} from '../../music/ids.ts';
import type { Station } from '../../music/station.ts';
import { packagePath } from '../../support/package.ts';
import { withTimeout } from '../../support/time.ts';
import { printStatus } from './bootstrap.ts';
import { queueFile, queueTask, resultOf } from './queue-job.ts';

const WAIT_FOR_SAMPLE_MS = 30_000;
const SAMPLE_STATION_ID = timeUuidOf<StationId>(GUILD as string as InteractionId);

/** Each sample comes once, and not into a catalogue that was cleared, so that removing it lasts. */
export async function loadSamples(deps: Deps, queue: JobQueue, signal: AbortSignal): Promise<void> {
  const { store, settings } = deps;
  const waitFor = async (job: Job) =>
    queue.isUp &&
    withTimeout(
      WAIT_FOR_SAMPLE_MS,
      resultOf(store, job, () => signal.throwIfAborted()),
    );
  const catalog = await store.catalogs.current(GUILD);
  const history = await store.jobs.history(GUILD);
  if (catalog.version === 0 && history.length === 0) {
    printStatus('Importing the sample catalogue…');
    const path = packagePath('data/sample-catalog.csv');
    await waitFor(await queueFile(deps, queue, GUILD, path, { kind: 'merge', columns: {} }));
  }
  if ((await store.statistics.of(GUILD))['sample scans'] > 0) return;
  // After a scan of the host's own music, one of the sample would take the audio from its tracks.
  const wasScanned = history.some(({ task }) => task.kind === 'scan');
  const wasCleared = catalog.version > 0 && catalog.tracks === 0;
  if (!wasScanned && !wasCleared) {
    // The sample stays due, for a later start without a library.
    if (!playsSampleMusic(settings)) return;
    printStatus('Scanning the sample music…');
    await waitFor(await queueTask(deps, queue, GUILD, { kind: 'scan', mode: 'merge', preview: false }));
  }
  store.statistics.add(GUILD, 'sample scans');
  await store.statistics.flush();
}

/** It comes once too. While it is there, it follows the playground's port. */
export async function loadSampleStation(
  { store }: Deps,
  sample: Pick<Station, 'name' | 'address'>,
): Promise<void> {
  const isThere = (await store.stations.of(GUILD)).some(({ id }) => id === SAMPLE_STATION_ID);
  if (!isThere && (await store.statistics.of(GUILD))['sample stations'] > 0) return;
  await store.stations.save(GUILD, { ...sample, id: SAMPLE_STATION_ID, listedAs: null });
  if (!isThere) store.statistics.add(GUILD, 'sample stations');
  await store.statistics.flush();
}
