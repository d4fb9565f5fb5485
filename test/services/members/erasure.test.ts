import { expect, it, onTestFinished } from 'vitest';
import { resumeErasures } from '../../../src/actions/members/erase.ts';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { withTimeout } from '../../../src/support/time.ts';
import { ownKeyspace, useApp } from '../../support/app.ts';
import { manyRows, serverWith } from '../../support/catalog.ts';
import { behindProxy, proxyFor, startRole, without } from '../../support/hosting/faults.ts';
import { placesHolding, storeFor } from '../../support/keyspace.ts';
import { deleteAccount, importPlaylist } from '../../support/playlists.ts';
import { makePlaylist, titlesIn } from '../../support/replies.ts';

const app = useApp(ownKeyspace());

const isRegistered = async ({ id }) => (await app.store.users.find(id)) !== null;

/** Lets the first few requests that name the member pass, and keeps back all from then on. */
function afterRequestsFor({ id }, passed) {
  let seen = 0;
  return (request) => {
    if (request.includes(id)) seen++;
    return seen > passed;
  };
}

it("the worker's round spares an account that is made just after the bot has finished the erasure", async () => {
  const { ann } = await serverWith(app, manyRows(2));
  await makePlaylist(ann, 'Before', ['Song 0']);
  await without(app, 'Worker');
  await app.store.traces.beginErasure(ann.id);
  // The worker has seen that the erasure is under way, and stands still before it acts on that.
  const proxy = await proxyFor(app);
  proxy.stall(afterRequestsFor(ann, 1));
  const worker = await startRole(app, 'worker', proxy.variables);
  await proxy.untilStalled();
  // As when its lease has run out meanwhile.
  for (const { name } of await app.store.db.rows(statement('SELECT name FROM leases')))
    await app.store.db.transaction(statement('DELETE FROM leases WHERE name = ? IF EXISTS', name));

  await deleteAccount(ann);
  await makePlaylist(ann, 'After', ['Song 1']);
  proxy.release();
  await worker.stop();

  expect(await isRegistered(ann)).toBe(true);
  expect(await titlesIn(ann, 'After')).toEqual(['Song 1']);
  await deleteAccount(ann);
  expect(await placesHolding(app, ann.id)).toEqual([]);
});

it('a registration waits for an erasure that another process is finishing', async () => {
  const { ann } = await serverWith(app, manyRows(2));
  await makePlaylist(ann, 'Before', ['Song 0']);
  await without(app, 'Worker');
  await app.store.traces.beginErasure(ann.id);
  const proxy = await proxyFor(app);
  proxy.stall((request) => request.includes('playlist_changes'));
  const round = resumeErasures(storeFor({ ...app.variables, ...proxy.variables }));
  await proxy.untilStalled();

  const creating = ann.run('playlist create', { name: 'After' });
  await expect.poll(() => ann.run('about').then(() => isRegistered(ann))).toBe(false);
  proxy.release();
  await round;
  expect((await creating).text).toContain('Created After');
  expect(await isRegistered(ann)).toBe(true);
  expect(await app.store.playlists.ownedBy(ann.id)).toMatchObject([{ name: 'After' }]);
});

it('takes with it a playlist that was being written when it began', async () => {
  const { ann } = await serverWith(app);
  const question = await ann.run('account delete');
  await ann.run('register');
  const proxy = await behindProxy(app, 'Bot');
  // Before its trace, by which the erasure would find it.
  proxy.stall((request) => request.includes(ann.id) && request.includes('playlist'));
  const importing = importPlaylist(app, ann, 'Slow', manyRows(3));
  await proxy.untilStalled();
  const erasing = question.click('Delete everything');
  await expect.poll(() => isRegistered(ann)).toBe(false);
  // An erasure that did not wait would end meanwhile.
  await withTimeout(2000, erasing);
  proxy.release();
  await Promise.all([importing, erasing]);
  expect(await placesHolding(app, ann.id)).toEqual([]);
});

it('erases a playlist and an invitation whose traces were lost', async () => {
  const { ann, bob } = await serverWith(app, manyRows(2));
  await makePlaylist(ann, 'Hers', ['Song 0']);
  await makePlaylist(bob, 'His');
  await bob.run('playlist invite', { playlist: 'His', member: ann });
  await ann.run('playlist add', { playlist: 'His', track: 'Song 1' });
  await app.store.db.write(
    statement("DELETE FROM member_traces WHERE username = ? AND kind = 'playlist'", ann.id),
  );
  await deleteAccount(ann);
  expect(await placesHolding(app, ann.id)).toEqual([]);
});

it("finishes the other members' erasures when one fails", async () => {
  const { ann, bob } = await serverWith(app);
  await without(app, 'Worker');
  const members = [ann, bob];
  for (const member of members) {
    await makePlaylist(member, 'Mix');
    await app.store.traces.beginErasure(member.id);
  }
  const [first, second] = await app.store.traces.unfinishedErasures();
  const damage = { kind: 'playlist', reference: 'no id' };
  await app.store.traces.leave(first, damage);
  onTestFinished(() => app.store.db.write(statement('DELETE FROM erasures WHERE username = ?', first)));
  await expect(resumeErasures(app.store)).rejects.toThrow(/uuid/i);
  expect(await placesHolding(app, second)).toEqual([]);
});
