import { settleHandEdits, sweepCatalogs } from '../actions/catalog/sweep.ts';
import { resumeErasures } from '../actions/members/erase.ts';
import { sweepPlaylists } from '../actions/playlists/sweep.ts';
import type { Store } from '../data/store.ts';
import type { Log } from '../support/log.ts';
import { type Interval, startInterval } from '../support/time.ts';
import type { JobQueue } from './queue.ts';
import { requestRebuilds } from './request-rebuilds.ts';

const MINUTE_MS = 60_000;

/** The worker's rounds: it upgrades catalogues, finishes what crashes cut short, and drops what nobody can use any more. */
export function startHousekeeping(store: Store, queue: JobQueue, log: Log): Interval {
  const stopping = new AbortController();
  const onError = (err: unknown) => log.warn({ err }, 'Housekeeping failed, and will be tried again');
  const rounds = [
    startInterval({ everyMs: MINUTE_MS / 2, firstAfterMs: 0, onError }, () =>
      requestRebuilds(store, queue, stopping.signal),
    ),
    startInterval({ everyMs: MINUTE_MS / 2, firstAfterMs: 0, onError }, () => settleHandEdits(store)),
    startInterval({ everyMs: MINUTE_MS, firstAfterMs: 0, onError }, () => resumeErasures(store)),
    startInterval({ everyMs: 60 * MINUTE_MS, firstAfterMs: MINUTE_MS, onError }, () => sweepCatalogs(store)),
    startInterval({ everyMs: 60 * MINUTE_MS, firstAfterMs: MINUTE_MS, onError }, () => sweepPlaylists(store)),
  ];
  return {
    async stop() {
      stopping.abort();
      await Promise.all(rounds.map((round) => round.stop()));
    },
  };
}
