import { type Client, errors, types } from 'cassandra-driver';
import { certificateRemedy, messageOf, StorageRefused } from '../../support/errors.ts';

const codes = types.responseErrorCodes;
/** Protocol v5 names it; the driver does not. */
const CAS_WRITE_UNKNOWN = 0x1700;
const TRANSIENT_CODES = new Set<number>([
  codes.unavailableException,
  codes.overloaded,
  codes.isBootstrapping,
  codes.readTimeout,
  codes.writeTimeout,
  codes.writeFailure,
  CAS_WRITE_UNKNOWN,
]);

const isBusy = (error: unknown): boolean =>
  error instanceof errors.BusyConnectionError ||
  (error instanceof errors.NoHostAvailableError && Object.values(error.innerErrors ?? {}).some(isBusy));

/** Whether a retry would be one more request for Cassandra to bear. One that met only full connections was never sent. */
export const addsLoad = (error: unknown): boolean => !isBusy(error);

/** The driver also reports no host when its connections are only full, which soon passes. */
export const isUnreachable = (error: unknown): boolean =>
  error instanceof errors.NoHostAvailableError && !isBusy(error);

/** Whether the same request may succeed later. */
export function isTransient(error: unknown): boolean {
  if (error instanceof errors.ResponseError) return TRANSIENT_CODES.has(error.code);
  return (
    error instanceof errors.NoHostAvailableError ||
    error instanceof errors.OperationTimedOutError ||
    error instanceof errors.BusyConnectionError ||
    // Preparing a statement on a node that has just gone fails with a bare Error.
    (error instanceof Error && ('isSocketError' in error || error.message === 'No connection available'))
  );
}

const hasCode = (error: unknown, code: number): error is errors.ResponseError =>
  error instanceof errors.ResponseError && error.code === code;

/** One of several replicas would not serve a read, which the others still may. */
export const isReplicaFailure = (error: unknown): boolean =>
  hasCode(error, codes.readFailure) && 'blockFor' in error && Number(error.blockFor) > 1;

/** Null for any other error. The protocol does not say why a read failed. */
export function asStorageRefused(error: unknown): StorageRefused | null {
  if (hasCode(error, codes.invalid))
    return new StorageRefused(`Cassandra refused a statement (${error.message}).`, { cause: error });
  if (!hasCode(error, codes.readFailure)) return null;
  return new StorageRefused(
    'Cassandra refused a read, most likely because it met too many deleted rows (tombstones). Its log has the reason.',
    { cause: error },
  );
}

interface ControlConnection {
  _setHealthListeners(host: unknown, connection: object): void;
}

/**
 * After losing every node, cassandra-driver 4.10 watches its new control connection twice (`_refresh` and
 * `_initializeConnection` both do), so each such outage would double its reconnection loops and its sockets.
 */
export function watchControlConnectionOnce(client: Client): void {
  const control = (client as Client & { controlConnection: ControlConnection }).controlConnection;
  const watch = control._setHealthListeners.bind(control);
  let watched: object | undefined;
  control._setHealthListeners = (host, connection) => {
    if (connection !== watched) watch(host, connection);
    watched = connection;
  };
}

/** Why a first connection failed, and how to mend it. `lasting` when waiting cannot help. */
export function explainConnectFailure(error: unknown): { advice: string; lasting: boolean } {
  const inner: unknown[] =
    error instanceof errors.NoHostAvailableError ? Object.values(error.innerErrors) : [];
  const cause = inner[0] ?? error;
  const text = messageOf(cause);
  if (cause instanceof errors.AuthenticationError) {
    return {
      advice: 'Cassandra refused the login. Check CASSANDRA_USERNAME and CASSANDRA_PASSWORD.',
      lasting: true,
    };
  }
  if (/localDataCenter/.test(text)) {
    return { advice: `Check CASSANDRA_DATACENTER: ${text}`, lasting: true };
  }
  if (/certificate|altnames/i.test(text)) {
    const remedy = certificateRemedy(text, 'CASSANDRA_TLS_CA_FILE');
    return { advice: `Cassandra's certificate was not accepted (${text}). ${remedy}`, lasting: true };
  }
  const remedy = 'Check that it runs, CASSANDRA_CONTACT_POINTS, and whether it needs CASSANDRA_TLS.';
  return { advice: `Cassandra does not answer (${text}). ${remedy}`, lasting: false };
}
