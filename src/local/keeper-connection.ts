import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../support/errors.ts';
import { ensureKeeper, type KeeperAddress } from './keeper-address.ts';
import { type Notice, type Request, receive, send, type Variables } from './protocol.ts';

/** Longer than a keeper can take to stop its services. */
const KEEPER_LIMIT_MS = 60_000;
const ATTEMPTS_IN_SILENCE = 5;

export interface ConnectOptions extends Pick<Request, 'kind' | 'services'> {
  onProgress(message: string): void;
  signal?: AbortSignal | undefined;
}

/** An open connection to the keeper. The system closes it if this process dies. */
export interface KeeperConnection {
  variables: Variables;
  closed: Promise<void>;
  /** If this was the last connection, resolves once the services have stopped. */
  release(): Promise<void>;
}

/** Null if the keeper hangs up without an answer, as one that is stopping does. */
export async function askKeeper(
  { host, port, token }: KeeperAddress,
  options: ConnectOptions,
): Promise<KeeperConnection | null> {
  const { kind, services, signal } = options;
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
      notice.kind === 'progress' ? options.onProgress(notice.message) : resolve(notice),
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

/** Connects to this home's keeper; one that is stopping is waited for, then replaced. */
export async function connectToKeeper(home: string, options: ConnectOptions): Promise<KeeperConnection> {
  const deadline = performance.now() + KEEPER_LIMIT_MS;
  for (let attempt = 0; ; attempt++) {
    const keeper = await ensureKeeper(home, options.signal);
    const connection = await askKeeper(keeper, options);
    if (connection) return connection;
    if (performance.now() > deadline) {
      throw new Refusal(
        `The local services of ${home} do not answer. End process ${keeper.pid}, then try again.`,
      );
    }
    if (attempt === ATTEMPTS_IN_SILENCE)
      options.onProgress('Waiting for the services of an earlier run to stop…');
    await sleep(100);
  }
}
