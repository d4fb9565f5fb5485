import { isDeepStrictEqual } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { createClient } from '../../src/data/cassandra/connection.ts';
import { statement } from '../../src/data/cassandra/statement.ts';
import { startCassandra } from '../../src/local/cassandra.ts';
import { freePort } from '../../src/local/ports.ts';
import { parseSettings } from '../../src/support/settings.ts';
import { startApp } from '../support/app.ts';
import { expectConsistent, manyRows, serverWith } from '../support/catalog.ts';
import {
  OUTAGE,
  OWN_CASSANDRA,
  pendingChange,
  startRole,
  untilEnded,
  upload,
} from '../support/hosting/faults.ts';
import { scratchFolder } from '../support/program.ts';

const ADDRESSES = ['127.0.0.1', '127.0.0.2', '127.0.0.3'];
const TRACKS = 20_000;
const MEMBERS_AT_ONCE = 6;

const [A, B, C] = ['a', 'b', 'c'].map((name) => `https://example.com/${name}`);
/** What each member does, the words that confirm it, and their playlists afterwards. */
const STEPS = [
  ['register', {}, 'You are now registered', {}],
  ['playlist create', { name: 'Kept' }, 'Created', { Kept: [] }],
  ['playlist add', { track: A }, 'Added', { Kept: [A] }],
  ['playlist add', { track: B }, 'Added', { Kept: [A, B] }],
  ['playlist remove', { playlist: 'Kept', entry: '1' }, 'Removed', { Kept: [B] }],
  ['playlist create', { name: 'Gone' }, 'Created', { Kept: [B], Gone: [] }],
  ['playlist add', { track: C }, 'Added', { Kept: [B], Gone: [C] }],
  ['playlist delete', { playlist: 'Gone' }, 'Deleted', { Kept: [B] }],
];

async function startCluster() {
  const storagePort = await freePort();
  const nodes = [];
  for (const address of ADDRESSES) {
    const options = { address, port: nodes[0]?.port, storagePort, seeds: [ADDRESSES[0]], heapMb: 768 };
    const node = await startCassandra({ folder: scratchFolder(), ...options });
    onTestFinished(() => node.kill());
    nodes.push(node);
  }
  const variables = {
    ...OWN_CASSANDRA,
    CASSANDRA_CONTACT_POINTS: ADDRESSES.map((address) => `${address}:${nodes[0].port}`).join(','),
    CASSANDRA_REPLICATION_FACTOR: '3',
  };
  async function nodesKnownTo(address) {
    const settings = parseSettings({ CASSANDRA_CONTACT_POINTS: `${address}:${nodes[0].port}` });
    const client = createClient(settings, { keyspace: false });
    return client
      .connect()
      .then(() => client.hosts.length)
      .finally(() => client.shutdown());
  }
  await expect.poll(() => Promise.all(ADDRESSES.map(nodesKnownTo))).toEqual([3, 3, 3]);
  return { nodes, variables };
}

/** New members go through the steps, each stopping at the first that is not confirmed. */
function startStream(guild) {
  const stream = { members: [], isOver: false };
  const lanes = Array.from({ length: MEMBERS_AT_ONCE }, async () => {
    while (!stream.isOver) {
      const record = { member: guild.member(), confirmed: 0, unconfirmed: null };
      stream.members.push(record);
      for (const [command, options, confirmation] of STEPS) {
        const text = await record.member.run(command, options, { timeout: 90_000 }).then(
          (reply) => reply.text,
          (error) => error.message,
        );
        if (!text.includes(confirmation)) {
          record.unconfirmed = text;
          break;
        }
        record.confirmed++;
      }
    }
  });
  const stop = () => {
    stream.isOver = true;
    return Promise.all(lanes);
  };
  onTestFinished(stop);
  return { members: stream.members, stop };
}

/** Null for a member who is not registered. */
async function playlistsOf({ db, playlists, entries }, { id }) {
  const user = await db.first(statement('SELECT playlist_names FROM users WHERE username = ?', id));
  const owned = await playlists.ownedBy(id);
  expect(owned.map(({ name }) => name).sort()).toEqual(user?.playlist_names ?? []);
  const links = async (playlist) => (await entries.all(playlist)).map(({ track }) => track.musicFile);
  const named = await Promise.all(owned.map(async (playlist) => [playlist.name, await links(playlist)]));
  return user && Object.fromEntries(named);
}

it('one of three nodes is killed in an import and a stream of changes: nothing confirmed is lost or doubled', async () => {
  const { nodes, variables } = await startCluster();
  const app = await startApp(variables);
  onTestFinished(() => app.close());
  await Promise.all([app.bot.stop(), app.worker.stop()]);
  const [bot, worker] = await Promise.all([startRole(app, 'bot'), startRole(app, 'worker')]);
  const { guild, admin } = await serverWith(app);
  const { members, stop } = startStream(app.discord.guild());
  const doneAmong = (records) => records.filter(({ confirmed }) => confirmed === STEPS.length).length;
  await expect.poll(() => doneAmong(members)).toBeGreaterThan(0);

  const reply = await upload(admin, manyRows(TRACKS, { genre: (n) => `Genre ${n % 7}` }));
  await expect.poll(() => pendingChange(app, guild), { interval: 20 }).not.toBeNull();
  await nodes[0].kill();
  const beforeKill = members.length;
  expect(await pendingChange(app, guild)).not.toBeNull();

  expect((await untilEnded(reply, 180_000)).text).toContain('20,000 added, 0 updated');
  await expect
    .poll(() => doneAmong(members.slice(beforeKill)), { timeout: 120_000 })
    .toBeGreaterThan(MEMBERS_AT_ONCE);
  await stop();
  await Promise.all([bot.stop(), worker.stop()]);

  for (const { member, confirmed, unconfirmed } of members) {
    const after = (steps) => STEPS[steps - 1]?.[3] ?? null;
    const found = await playlistsOf(app.store, member);
    // A busy machine may miss Discord's three seconds; a refusal or an error is never right.
    if (unconfirmed)
      expect(unconfirmed).toMatch(new RegExp(`${OUTAGE.source}|no acknowledgement|10062`, 's'));
    if (!unconfirmed || !isDeepStrictEqual(found, after(confirmed + 1)))
      expect(found).toEqual(after(confirmed));
  }
  expect(await expectConsistent(app.store, guild.id)).toHaveLength(TRACKS);
  for (const role of [bot, worker]) expect(role.stderr).not.toContain('"level":50');
}, 600_000);
