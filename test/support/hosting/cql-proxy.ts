import { expect, onTestFinished } from 'vitest';
import { startProxy } from './tcp-proxy.ts';

const HEADER_BYTES = 9;
const ERROR = 0x00;
const BATCH = 0x0d;
const UNLOGGED = 1;

/** Catalogue rows and playlist entries are all written in unlogged batches. */
export const isRows = (request) => request[4] === BATCH && request[HEADER_BYTES] === UNLOGGED;

export const isCommit = (request) =>
  request[4] === BATCH && !isRows(request) && request.includes('"inPlace"');

/** Matches every batch of rows after the first few, which leaves a change half written. */
export function rowsAfter(batches) {
  let seen = 0;
  return (request) => isRows(request) && ++seen > batches;
}

/** Turns chunks into calls with one whole request or answer each. */
function byFrame(onFrame) {
  let bytes = Buffer.alloc(0);
  return (data) => {
    bytes = Buffer.concat([bytes, data]);
    while (bytes.length >= HEADER_BYTES && bytes.length >= HEADER_BYTES + bytes.readUInt32BE(5)) {
      const frame = bytes.subarray(0, HEADER_BYTES + bytes.readUInt32BE(5));
      bytes = bytes.subarray(frame.length);
      onFrame(frame);
    }
  };
}

const streamOf = (frame) => frame.readInt16BE(2);

/** A proxy that knows where Cassandra's requests begin and end, so a test can stop a process at a chosen step. */
export async function startCqlProxy(address) {
  let isStalled = (_request) => false;
  let isLastHeard = null;
  const stalled = [];
  const proxy = await startProxy(address, (client, service) => {
    const watched = new Set();
    client.on(
      'data',
      byFrame((request) => {
        if (isLastHeard?.(request)) watched.add(streamOf(request));
        if (isStalled(request)) stalled.push(() => service.destroyed || service.write(request));
        else service.write(request);
      }),
    );
    service.on(
      'data',
      byFrame((answer) => {
        // A busy Cassandra may have dropped the prepared statement, and the driver then sends the request again.
        if (!watched.delete(streamOf(answer)) || answer[4] === ERROR || !isLastHeard) return;
        isLastHeard = null;
        proxy.hold(60_000);
      }),
    );
  });
  onTestFinished(() => proxy.cut());
  return {
    ...proxy,
    variables: { CASSANDRA_CONTACT_POINTS: proxy.address },
    /** From now on, keeps back the requests that match, and passes the others. */
    stall(matches) {
      isStalled = matches;
    },
    untilStalled: () => expect.poll(() => stalled.length, { timeout: 120_000 }).toBeGreaterThan(0),
    /** Sends what was kept back, unless its client is gone. */
    release() {
      isStalled = () => false;
      for (const send of stalled.splice(0)) send();
    },
    /** Lets the first request that matches succeed, but passes no answer from then on. */
    deafenAt(matches) {
      isLastHeard = matches;
    },
    /** Drops all connections, and takes new ones once `during` has run. */
    async outage(during) {
      proxy.cut();
      proxy.hold(0);
      await during();
      await proxy.mend();
    },
  };
}
