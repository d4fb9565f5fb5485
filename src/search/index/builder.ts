import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Track } from '../../music/tracks/track.ts';
import { packagePath } from '../../support/package.ts';
import { IndexPacker, type PackedIndex } from './track-index.ts';
import { rowOf } from './track-row.ts';

/** Rows of up to this length in all, about 2,000 tracks, are indexed in less time than a thread takes to start. */
const MAX_LENGTH_WITHOUT_THREAD = 300_000;

/** Over ten times what 600,000 tracks need. Under a higher limit, V8 lets twice as much garbage pile up. */
const THREAD_HEAP_MB = 1500;

function startThread(signal: AbortSignal) {
  // Node cannot run TypeScript in a thread, so tests use the built file too.
  const worker = new Worker(packagePath('dist/search/index/building-thread.js'), {
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: THREAD_HEAP_MB },
  });
  let answer: Promise<unknown[]> = Promise.resolve([]);
  return {
    /** Waits for the answer to the last message first, so that pages do not pile up in memory. */
    async send(message: string[] | number): Promise<void> {
      await answer;
      answer = once(worker, 'message', { signal });
      answer.catch(() => {});
      worker.postMessage(message);
    },
    answer: async () => (await answer)[0] as PackedIndex,
    stop: () => worker.terminate(),
  };
}

/** A thread indexes each page of a large catalogue while the next is read. */
export async function buildIndex(
  scan: AsyncIterable<Track[]>,
  version: number,
  signal: AbortSignal,
): Promise<PackedIndex> {
  const rows: string[] = [];
  let length = 0;
  let thread: ReturnType<typeof startThread> | undefined;
  try {
    signal.throwIfAborted();
    for await (const page of scan) {
      signal.throwIfAborted();
      for (const track of page) {
        const row = JSON.stringify(rowOf(track));
        rows.push(row);
        length += row.length;
      }
      if (length <= MAX_LENGTH_WITHOUT_THREAD) continue;
      thread ??= startThread(signal);
      await thread.send(rows.splice(0));
    }
    if (!thread) return new IndexPacker().add(rows).pack(version);
    await thread.send(version);
    return await thread.answer();
  } finally {
    await thread?.stop();
  }
}
