import { expect, onTestFinished } from 'vitest';
import { startProxy } from './tcp-proxy.ts';

const HEADER_BYTES = 9;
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

/** A proxy that knows where Cassandra's requests begin and end, so a test can stop a process at a chosen step. */
export async function startCqlProxy(address) {
  let isStalled = (_request) => false;
  const stalled = [];
  const proxy = await startProxy(address, (client, service) => {
    let bytes = Buffer.alloc(0);
    client.on('data', (data) => {
      bytes = Buffer.concat([bytes, data]);
      while (bytes.length >= HEADER_BYTES && bytes.length >= HEADER_BYTES + bytes.readUInt32BE(5)) {
        const request = bytes.subarray(0, HEADER_BYTES + bytes.readUInt32BE(5));
        bytes = bytes.subarray(request.length);
        if (isStalled(request)) stalled.push(() => service.destroyed || service.write(request));
        else service.write(request);
      }
    });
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
    /** Passes the first request that matches, but no answer from then on. */
    deafenAt(matches) {
      isStalled = (request) => {
        if (matches(request)) {
          proxy.hold(60_000);
          isStalled = () => false;
        }
        return false;
      };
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
