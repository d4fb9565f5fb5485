import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import envPaths from 'env-paths';
import { messageOf, Refusal } from '../support/errors.ts';
import type { Settings } from '../support/settings.ts';
import { runningKeeper } from './keeper-address.ts';
import {
  askKeeper,
  type ConnectOptions,
  connectToKeeper,
  type KeeperConnection,
} from './keeper-connection.ts';
import type { Variables } from './protocol.ts';

const SERVICES = ['cassandra', 'redis'] as const;
const RETRY_MS = 5000;

export interface LocalServices {
  /** CASSANDRA_CONTACT_POINTS, CASSANDRA_DATACENTER and REDIS_URL, for the services wanted. */
  variables: Variables;
  /** Lets go of the services. If nobody else uses them, resolves once they have stopped. */
  stop(): Promise<void>;
}

export interface LocalServicesOptions {
  home: string;
  cassandra: boolean;
  redis: boolean;
  /** Hears of downloads and starts, and later of a service that died and is started again. */
  onProgress(message: string): void;
  /** Aborting during the start stops what was started, then rejects. Later it has no effect. */
  signal?: AbortSignal | undefined;
}

export const homeFolder = (settings: Pick<Settings, 'PLAYLIST_HOME'>): string =>
  resolve(settings.PLAYLIST_HOME ?? envPaths('playlist-bot', { suffix: '' }).data);

/** For `start`: shares the services with borrowers, but refuses if another `start` has them. */
export const ownLocalServices = (wanted: LocalServicesOptions): Promise<LocalServices> => hold('own', wanted);

/** The services that already run on this home, or new ones. They run until their last user stops. */
export const borrowLocalServices = (wanted: LocalServicesOptions): Promise<LocalServices> =>
  hold('borrow', wanted);

/** The variables of the services that run on this home, or null. Starts nothing. */
export async function runningLocalServices(home: string): Promise<Variables | null> {
  const keeper = runningKeeper(home);
  const connection =
    keeper && (await askKeeper(keeper, { kind: 'look', services: [...SERVICES], onProgress() {} }));
  await connection?.release();
  return connection && Object.keys(connection.variables).length > 0 ? connection.variables : null;
}

async function hold(kind: ConnectOptions['kind'], wanted: LocalServicesOptions): Promise<LocalServices> {
  const services = SERVICES.filter((name) => wanted[name]);
  if (services.length === 0) return { variables: {}, stop: async () => {} };
  if (process.platform === 'win32') {
    throw new Refusal(
      'Cassandra 5 does not run on Windows itself. Run playlist-bot in WSL, ' +
        'or set CASSANDRA_CONTACT_POINTS and REDIS_URL to use services that run elsewhere.',
    );
  }
  const home = resolve(wanted.home);
  const options = { kind, services, onProgress: (message: string) => wanted.onProgress(message) };
  const connection = await connectToKeeper(home, { ...options, signal: wanted.signal });
  const stopping = new AbortController();
  const holding = holdUntilAborted(home, connection, { ...options, signal: stopping.signal });
  return {
    variables: connection.variables,
    stop() {
      stopping.abort();
      return holding;
    },
  };
}

/** A keeper that is killed takes its services with it; a new one starts them on their recorded ports. */
async function holdUntilAborted(
  home: string,
  first: KeeperConnection,
  options: ConnectOptions & { signal: AbortSignal },
): Promise<void> {
  const { signal, onProgress } = options;
  let connection = first;
  signal.addEventListener('abort', () => connection.release());
  for (await connection.closed; !signal.aborted; await connection.closed) {
    onProgress('The local services stopped unexpectedly, and are being started again.');
    try {
      connection = await connectToKeeper(home, options);
      const moved = JSON.stringify(connection.variables) !== JSON.stringify(first.variables);
      onProgress(
        moved ? 'Another program took their ports: restart playlist-bot.' : 'They are running again.',
      );
    } catch (error) {
      if (signal.aborted) return;
      onProgress(messageOf(error));
      await sleep(RETRY_MS, undefined, { signal }).catch(() => {});
    }
  }
}
