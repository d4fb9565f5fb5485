import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { CatalogId } from '../../music/ids.ts';
import type { Track } from '../../music/tracks/track.ts';
import { packagePath } from '../../support/package.ts';

export interface ThreadTask {
  path: string;
  catalogId: CatalogId;
  version: number;
}

const TRACKS_PER_MESSAGE = 2000;

/** Writes a sealed index file. The next tracks are read while the thread indexes the last. */
export async function buildInThread(
  task: ThreadTask,
  scan: AsyncIterable<Track[]>,
  signal: AbortSignal,
): Promise<void> {
  // Node cannot run TypeScript in a thread, so tests use the built file too.
  const thread = new Worker(packagePath('dist/search/index/building-thread.js'), {
    workerData: task,
    execArgv: [],
  });
  const failed = new AbortController();
  thread.on('error', (error) => failed.abort(error));
  const ended = AbortSignal.any([signal, failed.signal]);
  let answered: Promise<unknown> = Promise.resolve();
  const send = async (page: Track[] | null) => {
    await answered;
    thread.postMessage(page);
    answered = once(thread, 'message', { signal: ended });
    answered.catch(() => {});
  };
  try {
    let tracks: Track[] = [];
    for await (const page of scan) {
      tracks = tracks.concat(page);
      while (tracks.length >= TRACKS_PER_MESSAGE) await send(tracks.splice(0, TRACKS_PER_MESSAGE));
    }
    await send(tracks);
    await send(null);
    await answered;
  } finally {
    await thread.terminate();
  }
}
