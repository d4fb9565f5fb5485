import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { createClient } from '../../src/data/cassandra/connection.ts';
import { startCassandra } from '../../src/local/cassandra.ts';
import { freePort } from '../../src/local/ports.ts';
import { startRedis } from '../../src/local/redis.ts';
import { IndexUpkeep } from '../../src/search/index/upkeep.ts';
import { parseSettings } from '../../src/support/settings.ts';
import { startApp } from '../support/app.ts';
import { csvFile, serverWith } from '../support/catalog.ts';
import { BACKUP_FIXTURE, expectCommunityWorks } from '../support/hosting/backups.ts';
import { runProgram } from '../support/program.ts';

const PASSWORD = 'p@ss:/w"rd#1';
const folder = mkdtempSync(join(tmpdir(), 'playlist-bot-test-'));
const at = (name) => join(folder, name);
const running = [];
let variables;

/** The servers' certificate has a name and no address, as most do. */
function makeCertificates() {
  const openssl = (line) => execFileSync('openssl', line.split(' '), { cwd: folder, stdio: 'pipe' });
  for (const name of ['ca', 'other-ca'])
    openssl(
      `req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=${name} -keyout ${name}.key -out ${name}.pem`,
    );
  openssl('req -newkey rsa:2048 -nodes -subj /CN=server -keyout server.key -out server.csr');
  writeFileSync(at('names'), 'subjectAltName=DNS:localhost');
  openssl(
    'x509 -req -in server.csr -CA ca.pem -CAkey ca.key -set_serial 1 -days 2 -extfile names -out server.pem',
  );
  openssl('pkcs12 -export -in server.pem -inkey server.key -passout pass:keystore -out server.p12');
}

async function startSecuredCassandra() {
  const encryption = {
    enabled: true,
    optional: false,
    keystore: at('server.p12'),
    keystore_password: 'keystore',
    store_type: 'PKCS12',
  };
  const cassandra = await startCassandra({
    folder: at('cassandra'),
    heapMb: 512,
    yaml: {
      authenticator: 'PasswordAuthenticator',
      authorizer: 'CassandraAuthorizer',
      client_encryption_options: encryption,
    },
  });
  running.push(cassandra);
  const reach = {
    CASSANDRA_CONTACT_POINTS: `localhost:${cassandra.port}`,
    CASSANDRA_TLS_CA_FILE: at('ca.pem'),
  };
  // The login that every new node has, which appears a moment after the node is ready.
  const asAdmin = parseSettings({
    ...reach,
    CASSANDRA_USERNAME: 'cassandra',
    CASSANDRA_PASSWORD: 'cassandra',
  });
  const statements = [
    `CREATE ROLE IF NOT EXISTS bot WITH LOGIN = true AND PASSWORD = '${PASSWORD}'`,
    "CREATE KEYSPACE IF NOT EXISTS playlist WITH replication = {'class': 'NetworkTopologyStrategy', 'datacenter1': 1}",
    'GRANT ALL PERMISSIONS ON KEYSPACE playlist TO bot',
  ];
  await vi.waitFor(
    async () => {
      const client = createClient(asAdmin, { keyspace: false });
      try {
        for (const cql of statements) await client.execute(cql, [], { prepare: false });
      } finally {
        await client.shutdown();
      }
    },
    { timeout: 60_000, interval: 1000 },
  );
  return {
    ...reach,
    CASSANDRA_KEYSPACE: 'playlist',
    CASSANDRA_USERNAME: 'bot',
    CASSANDRA_PASSWORD: PASSWORD,
  };
}

async function startSecuredRedis() {
  const port = await freePort();
  const settings = {
    port: ['0'],
    'tls-port': [`${port}`],
    'tls-cert-file': [at('server.pem')],
    'tls-key-file': [at('server.key')],
    'tls-auth-clients': ['no'],
    requirepass: ['of the default user'],
    // A user starts with no channels from Redis 7 on, as after `resetchannels` here.
    user: ['bot', 'on', `>${PASSWORD}`, 'resetchannels', '~playlist:*', '&playlist:*', '+@all'],
  };
  const args = Object.entries(settings).flatMap(([name, values]) => [`--${name}`, ...values]);
  running.push(await startRedis({ folder: at('redis'), args }));
  return {
    REDIS_URL: `rediss://bot:${encodeURIComponent(PASSWORD)}@localhost:${port}`,
    REDIS_TLS_CA_FILE: at('ca.pem'),
  };
}

beforeAll(async () => {
  makeCertificates();
  variables = { ...(await startSecuredRedis()), ...(await startSecuredCassandra()) };
});
afterAll(async () => {
  await Promise.all(running.map((service) => service.kill()));
  rmSync(folder, { recursive: true });
});

it('moves a bot onto servers that demand a login and TLS, with rights to its own keyspace and keys alone', async () => {
  expect(await runProgram(['restore', BACKUP_FIXTURE], variables)).toMatchObject({ code: 0, stderr: '' });
  expect(await runProgram(['doctor'], variables)).toMatchObject({ code: 0, stderr: '' });
  writeFileSync(at('tracks.csv'), csvFile([['A', 'B']]).data);
  const imported = await runProgram(['import', at('tracks.csv'), '--guild', '1', '--json'], variables);
  expect([imported.code, JSON.parse(imported.stdout).added]).toEqual([0, 1]);
  expect((await runProgram(['backup', 'again.gz'], variables)).code).toBe(0);

  const app = await startApp(variables);
  onTestFinished(() => app.close());
  await expectCommunityWorks(app);

  const afterJob = vi.spyOn(IndexUpkeep.prototype, 'afterJob');
  const { guild } = await serverWith(app, [['C', 'D']]);
  await vi.waitFor(() => expect(afterJob).toHaveBeenCalledWith(guild.id), 5000);
});

const set = (changes) => () => changes;
const edited = (name, from, to) => () => ({ [name]: variables[name].replace(from, to) });

it.each([
  [
    'a wrong Cassandra password',
    set({ CASSANDRA_PASSWORD: `${PASSWORD}x` }),
    /refused the login.*CASSANDRA_PASSWORD/,
  ],
  ['no Cassandra login', set({ CASSANDRA_USERNAME: '', CASSANDRA_PASSWORD: '' }), /CASSANDRA_USERNAME/],
  ['no TLS to Cassandra', set({ CASSANDRA_TLS_CA_FILE: '' }), /CASSANDRA_TLS/],
  [
    "no authority for Cassandra's certificate",
    set({ CASSANDRA_TLS_CA_FILE: '', CASSANDRA_TLS: 'true' }),
    /certificate was not accepted/,
  ],
  [
    "another authority than Cassandra's",
    set({ CASSANDRA_TLS_CA_FILE: at('other-ca.pem') }),
    /certificate was not accepted/,
  ],
  [
    "a name that Cassandra's certificate lacks",
    edited('CASSANDRA_CONTACT_POINTS', 'localhost', '127.0.0.1'),
    /certificate was not accepted.*altnames/,
  ],
  [
    'a keyspace that the login may not make',
    set({ CASSANDRA_KEYSPACE: 'other' }),
    /no CREATE permission.*Grant/,
  ],
  ['a wrong Redis password', edited('REDIS_URL', '@', 'x@'), /Redis refused the login/],
  ['no Redis login', edited('REDIS_URL', /bot:.*@/, ''), /Redis refused the login/],
  [
    "another authority than Redis's",
    set({ REDIS_TLS_CA_FILE: at('other-ca.pem') }),
    /certificate was not accepted/,
  ],
  [
    "a name that Redis's certificate lacks",
    edited('REDIS_URL', 'localhost', '127.0.0.1'),
    /certificate was not accepted.*altnames/,
  ],
  [
    'no TLS to Redis',
    () => ({ ...edited('REDIS_URL', 'rediss', 'redis')(), REDIS_TLS_CA_FILE: '' }),
    /rediss:\/\//,
  ],
])('refuses %s in one line that holds no password', async (_, changes, remedy) => {
  const { code, stderr } = await runProgram(['import', at('tracks.csv'), '--guild', '1'], {
    ...variables,
    ...changes(),
  });
  expect([code, stderr.trimEnd().split('\n')]).toEqual([1, [expect.stringMatching(remedy)]]);
  for (const secret of [PASSWORD, encodeURIComponent(PASSWORD)]) expect(stderr).not.toContain(secret);
});
