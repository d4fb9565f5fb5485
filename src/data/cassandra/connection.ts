import { readFileSync } from 'node:fs';
import { checkServerIdentity, type PeerCertificate } from 'node:tls';
import { Client, type ClientOptions, policies, types } from 'cassandra-driver';
import type { Settings } from '../../support/settings.ts';

/** The driver connects by address, so by itself it would refuse a certificate that has only the node's name. */
function identityCheck(contactPoints: string[]) {
  const names = contactPoints.map((point) => point.replace(/:\d+$/, ''));
  return (address: string, certificate: PeerCertificate) =>
    names.some((name) => !checkServerIdentity(name, certificate))
      ? undefined
      : checkServerIdentity(address, certificate);
}

/** A client that is not yet connected. With `keyspace` false it works before the keyspace exists. */
export function createClient(settings: Settings, { keyspace }: { keyspace: boolean }): Client {
  const { CASSANDRA_USERNAME: username, CASSANDRA_PASSWORD: password, CASSANDRA_TLS_CA_FILE: ca } = settings;
  const contactPoints = settings.CASSANDRA_CONTACT_POINTS ?? [];
  const options: ClientOptions & { monitorReporting: { enabled: boolean } } = {
    contactPoints,
    // The driver looks for the other nodes on this port, whatever the contact points say.
    protocolOptions: { port: Number(/:(\d+)$/.exec(contactPoints[0] ?? '')?.[1] ?? 9042) },
    localDataCenter: settings.CASSANDRA_DATACENTER,
    ...(keyspace && { keyspace: settings.CASSANDRA_KEYSPACE }),
    ...(username && password && { credentials: { username, password } }),
    ...((settings.CASSANDRA_TLS || ca) && {
      // The driver's own default accepts any certificate.
      sslOptions: {
        rejectUnauthorized: true,
        checkServerIdentity: identityCheck(contactPoints),
        ...(ca && { ca: readFileSync(ca) }),
      },
    }),
    queryOptions: {
      prepare: true,
      consistency: types.consistencies.localQuorum,
      serialConsistency: types.consistencies.localSerial,
    },
    // By default the pauses grow to ten minutes, long after a node is back.
    policies: { reconnection: new policies.reconnection.ConstantReconnectionPolicy(1000) },
    socketOptions: { readTimeout: 10_000 },
    // Rows are short-lived, so their values may share the bytes of the answer.
    encoding: { copyBuffer: false },
    monitorReporting: { enabled: false },
  };
  return new Client(options);
}

/** The nodes of the data centre in use, as a connected client knows them. */
export const localHosts = (client: Client, settings: Settings) =>
  client.hosts.values().filter((host) => host.datacenter === settings.CASSANDRA_DATACENTER);
