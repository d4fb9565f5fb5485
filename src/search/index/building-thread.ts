// Builds one index from the pages that it is sent, and answers each. Null ends the pages.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { Track } from '../../music/tracks/track.ts';
import type { ThreadTask } from './build-in-thread.ts';
import { seal } from './index-file.ts';
import { TrackIndex } from './track-index.ts';

const port = parentPort as MessagePort;
const { path, catalogId, version } = workerData as ThreadTask;
const index = new TrackIndex();

port.on('message', async (page: Track[] | null) => {
  // Nothing waits for this event loop, and whole pages are indexed much faster than short turns.
  if (page) await index.put(page, Infinity);
  else {
    await index.compact();
    index.version = version;
    index.saveTo(path);
    await seal(path, catalogId);
  }
  port.postMessage(null);
});
