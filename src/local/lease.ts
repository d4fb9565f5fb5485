import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../support/errors.ts';
import { type KeeperAddress, summonKeeper } from './keeper-address.ts';
import { type Notice, type Request, receive, send, type Variables } from './protocol.ts';

/** Longer than a keeper can take to stop its services. */
const KEEPER_LIMIT_MS = 60_000;
const ATTEMPTS_IN_SILENCE = 5;

export interface Terms extends Pick<Request, 'kind' | 'services'> {
  onProgress(message: string): void;
  signal?: AbortSignal | undefined;
}

/** An open connection to the keeper. The system closes it if this process dies. */
export interface Lease {
  variables: Variables;
  closed: Promise<void>;
  /** If this was the last lease, resolves once the services have stopped. */
  release(): Promise<void>;
}

/** Null if the keeper hangs up without an answer, as one that is stopping does. */
export async function askKeeper({ host, port, token }: KeeperAddress, terms: Terms): Promise<Lease | null> {
  const { kind, services, signal } = terms;
  signal?.throwIfAborted();
  const socket = connect(port, host);
  const closed = new Promise<void>((resolve) => socket.once('close', () => resolve()));
  const release = () => {
    socket.end();
    return closed;
  };
  signal?.addEventListener('abort', release);
  send(socket, { kind, services, token, pid: process.pid });
  const answer = await new Promise<Notice | null>((resolve) => {
    receive<Notice>(socket, (notice) =>
      notice.kind === 'progress' ? terms.onProgress(notice.message) : resolve(notice),
    );
    void closed.then(() => resolve(null));
  });
  signal?.removeEventListener('abort', release);
  if (answer?.kind === 'ready' && !signal?.aborted) return { variables: answer.variables, closed, release };
  await release();
  signal?.throwIfAborted();
  if (answer?.kind === 'refused') throw new Refusal(answer.message);
  return null;
}

/** Gets a lease from this home's keeper; one that is stopping is waited for, then replaced. */
export async function takeLease(home: string, terms: Terms): Promise<Lease> {
  const deadline = performance.now() + KEEPER_LIMIT_MS;
  for (let attempt = 0; ; attempt++) {
    const keeper = await summonKeeper(home, terms.signal);
    const lease = await askKeeper(keeper, terms);
    if (lease) return lease;
    if (performance.now() > deadline) {
      throw new Refusal(
        `The local services of ${home} do not answer. End process ${keeper.pid}, then try again.`,
      );
    }
    if (attempt === ATTEMPTS_IN_SILENCE)
      terms.onProgress('Waiting for the services of an earlier run to stop…');
    await sleep(100);
  }
}
