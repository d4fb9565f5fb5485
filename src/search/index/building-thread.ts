import { parentPort } from 'node:worker_threads';
import { arraysIn } from './packed.ts';
import { IndexPacker } from './track-index.ts';

const packer = new IndexPacker();

// Pages of rows come first, and the catalogue's version ends them.
parentPort?.on('message', (message: string[] | number) => {
  if (typeof message !== 'number') {
    packer.add(message);
    return parentPort?.postMessage(null);
  }
  const packed = packer.pack(message);
  const handedOver = arraysIn(packed).map(({ buffer }) => buffer as ArrayBuffer);
  parentPort?.postMessage(packed, handedOver);
});
