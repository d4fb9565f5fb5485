import { clusterInfo } from '../data/cassandra/cluster.ts';
import { createClient, localHosts } from '../data/cassandra/connection.ts';
import { Database } from '../data/cassandra/database.ts';
import { pendingMigrations } from '../data/cassandra/migrate.ts';
import { replicationOf } from '../data/cassandra/schema.ts';
import { createRest, fetchApplication, inviteLink } from '../discord/application.ts';
import { JobQueue } from '../jobs/queue.ts';
import { HOW_TO_ADD_COLLECTIONS, openCollections } from '../library/registry.ts';
import { findJava } from '../local/java.ts';
import { findMaven } from '../local/maven.ts';
import { findRedis } from '../local/redis.ts';
import { homeFolder, runningLocalServices } from '../local/services.ts';
import { messageOf, Refusal } from '../support/errors.ts';
import { createLog, secretBlanker } from '../support/log.ts';
import { loadSettings, type Settings } from '../support/settings.ts';
import { pluralize } from '../support/words.ts';
import { reachCassandra } from './shared/bootstrap.ts';
import { checkCollection, checkFfmpeg, describeUploads, describeWebAudio } from './shared/library-checks.ts';
import { type Defer, withCleanUp } from './shared/shutdown.ts';

/** Says what it found, or throws with the remedy. */
type Check = (settings: Settings, defer: Defer) => Promise<string>;

const discord: Check = async (settings) => {
  if (!settings.DISCORD_TOKEN) return 'no DISCORD_TOKEN, so start opens the playground.';
  const application = await fetchApplication(createRest(settings));
  return `the token belongs to ${application.name}. Invite it: ${inviteLink(application.id)}`;
};

const cassandra: Check = async (settings, defer) => {
  if (!settings.CASSANDRA_CONTACT_POINTS) {
    const [java] = await Promise.all([findJava(), findMaven()]);
    return `local, and not running now. Java ${java.version} and Maven are there for start; the data is in ${homeFolder(settings)}.`;
  }
  await reachCassandra(settings);
  const db = new Database(createClient(settings, { keyspace: false }));
  defer(() => db.close());
  const { CASSANDRA_KEYSPACE: keyspace, CASSANDRA_DATACENTER: datacenter } = settings;
  const { name, version } = await clusterInfo(db);
  if (Number.parseInt(version, 10) < 5)
    throw new Refusal(`this is version ${version}, and the schema needs 5.0 or later. Upgrade the cluster.`);
  const copies = await replicationOf(db, keyspace, datacenter);
  if (copies === 0)
    throw new Refusal(
      `the keyspace ${keyspace} has no replicas in ${datacenter}. Check CASSANDRA_DATACENTER, or alter the keyspace.`,
    );
  const nodes = localHosts(db.client, settings);
  const down = nodes.filter((host) => !host.isUp());
  if (down.length > 0)
    throw new Refusal(
      `${down.map((host) => host.address).join(', ')} cannot be reached. Start the node, or open its port.`,
    );
  if (copies !== null && copies > nodes.length)
    throw new Refusal(
      `the keyspace ${keyspace} wants ${copies} copies of each row, and ${datacenter} has ${pluralize(nodes.length, 'node')}. Add nodes, or alter the keyspace.`,
    );
  const { length: pending } = await pendingMigrations(db, keyspace);
  const schema =
    pending > 0
      ? `lacks ${pluralize(pending, 'migration')}, which start or migrate applies`
      : `is up to date, with ${pluralize(copies ?? 0, 'copy', 'copies')} of each row`;
  return `version ${version}, cluster ${name}. The keyspace ${keyspace} ${schema}.`;
};

const redis: Check = async (settings, defer) => {
  if (!settings.REDIS_URL) {
    if (!(await findRedis())) await findMaven();
    return 'local, and not running now. start runs it.';
  }
  const queue = new JobQueue(settings, createLog({ ...settings, LOG_LEVEL: 'silent' }));
  defer(() => queue.close());
  await queue.connected();
  const info = await queue.redis.info();
  const policy = /^maxmemory_policy:(\S+)/m.exec(info)?.[1] ?? 'noeviction';
  if (policy !== 'noeviction')
    throw new Refusal(`its maxmemory-policy is ${policy}, which can drop jobs. Set it to noeviction.`);
  const [workers, depth] = [(await queue.workers()) ?? 0, (await queue.depth()) ?? 0];
  if (workers === 0 && depth > 0)
    throw new Refusal(`${pluralize(depth, 'import')} waiting, and no worker. Run playlist-bot worker.`);
  return `version ${/^redis_version:(\S+)/m.exec(info)?.[1]}, ${pluralize(workers, 'worker')}, ${pluralize(depth, 'import')} in the queue.`;
};

/** A host need not play music, so none of this is a fault. */
async function noteNoLibrary(settings: Settings): Promise<void> {
  const playable = settings.DISCORD_TOKEN
    ? 'servers play only what they add themselves'
    : 'the playground plays its samples';
  console.log(`--    Library: none, so ${playable}. ${HOW_TO_ADD_COLLECTIONS}`);
  await checkFfmpeg(settings).catch((error: unknown) => console.log(`--    ffmpeg: ${messageOf(error)}`));
}

/** The settings, with the running local services in place of those that they do not name. */
async function withLocalServices(given: Settings): Promise<Settings> {
  const local = (await runningLocalServices(homeFolder(given))) ?? {};
  const isNamed = (name: string) =>
    name.startsWith('REDIS') ? given.REDIS_URL : given.CASSANDRA_CONTACT_POINTS;
  return loadSettings(Object.fromEntries(Object.entries(local).filter(([name]) => !isNamed(name))));
}

export async function doctor(flags: { library: boolean }, given: Settings): Promise<void> {
  const settings = await withLocalServices(given);
  const blank = secretBlanker(settings);
  console.log('ok    Settings: all valid.');
  let faults = 0;
  const checks = Object.entries<Check>({ Discord: discord, Cassandra: cassandra, Redis: redis });
  checks.push(['Uploads', describeUploads], ['Web audio', describeWebAudio]);
  const collections = flags.library ? [...openCollections(settings).values()] : [];
  for (const collection of collections) checks.push(['Library', () => checkCollection(collection, settings)]);
  if (collections.length > 0) checks.push(['ffmpeg', checkFfmpeg]);
  for (const [name, check] of checks) {
    try {
      console.log(`ok    ${name}: ${await withCleanUp((defer) => check(settings, defer))}`);
    } catch (error) {
      faults++;
      console.log(blank(`FAIL  ${name}: ${messageOf(error)}`));
    }
  }
  if (flags.library && collections.length === 0) await noteNoLibrary(settings);
  if (faults > 0) throw new Refusal(`${pluralize(faults, 'thing')} to mend.`);
}
