import { randomUUID } from 'node:crypto';
import { GatewayCloseCodes } from 'discord.js';
import { describe, expect, it, vi } from 'vitest';
import { sweepCatalogs } from '../../../src/actions/catalog/sweep.ts';
import { withCatalogWriter } from '../../../src/actions/catalog/writer.ts';
import { localInteractionId, timeUuidOf } from '../../../src/music/ids.ts';
import { PackedTracks } from '../../../src/music/tracks/packed-tracks.ts';
import { DAY_MS } from '../../../src/support/time.ts';
import { ownKeyspace, useApp } from '../../support/app.ts';
import { csvFile, ENDED, expectConsistent, importFile, manyRows, serverWith } from '../../support/catalog.ts';
import { startProxy } from '../../support/hosting/tcp-proxy.ts';
import { ageChanges, contentsOf, removedAgo } from '../../support/keyspace.ts';
import { makePlaylist, titlesIn } from '../../support/replies.ts';

const app = useApp(ownKeyspace());
const inDays = (days) => Date.now() + days * DAY_MS;
const catalogOf = (guild) => app.store.catalogs.current(guild.id);
const recordOf = (guild) => app.store.guilds.byId(guild.id);
const untilRemoved = (guild) => expect.poll(async () => (await recordOf(guild))?.removedAt).toBeTruthy();

/** The bot's round, once that many days have passed for every server that has removed it. */
async function dropAfter(days) {
  // A round waits for the arrivals and departures that are being recorded.
  await app.bot.guildTracker.dropRemoved(() => true);
  for (const { id, removedAt } of await app.store.guilds.all())
    if (removedAt) await removedAgo(app.store, id, days);
  await app.bot.guildTracker.dropRemoved(() => true);
}

async function tablesWith(...texts) {
  const { rows } = await contentsOf(app.store.db, app.settings.CASSANDRA_KEYSPACE);
  return Object.keys(rows).filter((table) =>
    texts.some((text) => JSON.stringify(rows[table]).includes(text)),
  );
}

/** An answer comes after all the gateway's earlier events, so the bot has seen those. */
const caughtUp = () => app.discord.guild().member().inDm().run('help');

/** Restarts the bot, and returns a way to close its first gateway connection as Discord would. */
async function restartWatched() {
  const accept = vi.spyOn(app.discord.standIn.gateway, 'accept');
  await app.restartBot();
  const [[socket]] = accept.mock.calls;
  accept.mockRestore();
  return (code) => socket.close(code);
}

describe('the sweep', () => {
  it('keeps a replaced catalogue while it can be undone, then drops every row of it', async () => {
    const { guild, admin } = await serverWith(app, manyRows(30, { genre: (n) => `Genre ${n % 3}` }));
    const first = await catalogOf(guild);
    await importFile(admin, csvFile([['New', 'Song']]), { mode: 'replace' });
    const second = await catalogOf(guild);
    await ageChanges(app.store, guild.id, 6.9);
    await sweepCatalogs(app.store, inDays(6.9));
    await (await admin.run('catalog undo')).until(ENDED);
    expect(await catalogOf(guild)).toMatchObject({ catalogId: first.catalogId, tracks: 30 });

    await ageChanges(app.store, guild.id, 7.1);
    await sweepCatalogs(app.store, inDays(7.1));
    expect(await tablesWith(second.catalogId)).toEqual(['catalog_changes']);
    expect(await expectConsistent(app.store, guild.id)).toHaveLength(30);
  });

  it('keeps a half-built catalogue while its change is pending, and drops it once abandoned', async () => {
    const { guild } = await serverWith(app, manyRows(3));
    const everything = new PackedTracks();
    const [track] = await expectConsistent(app.store, guild.id);
    everything.add({ ...track, id: randomUUID() });
    const intent = { id: timeUuidOf(localInteractionId()), kind: 'replace', everything };
    const dying = { written: 0, check() {}, checkpoint: () => Promise.reject(new Error('Died')) };
    await expect(
      withCatalogWriter(app.store, guild.id, 5000, (writer) => writer.write(intent, dying)),
    ).rejects.toThrow('Died');
    const { catalogId } = (await app.store.catalogs.state(guild.id)).pending.after;

    await sweepCatalogs(app.store, inDays(100));
    expect(await tablesWith(catalogId)).toContain('track_by_genre');
    await withCatalogWriter(app.store, guild.id, 5000, (writer) => writer.abandon());
    await sweepCatalogs(app.store);
    expect(await tablesWith(catalogId)).toEqual([]);
    expect(await expectConsistent(app.store, guild.id)).toHaveLength(3);
  });
});

describe('a server that removes the bot', () => {
  it("loses its data after 30 days, and its members' playlists stay", async () => {
    const { guild, admin, ann } = await serverWith(app, [...manyRows(3), ['Rejected', '']]);
    await importFile(admin, csvFile([['Merged', 'Later']]));
    await makePlaylist(ann, 'Mine', ['Song 1']);
    await ann.run('stats');
    const { catalogId } = await catalogOf(guild);
    const imports = await app.store.jobs.history(guild.id);
    guild.removeBot();
    await untilRemoved(guild);

    await dropAfter(29.9);
    expect(await expectConsistent(app.store, guild.id)).toHaveLength(4);
    await dropAfter(30.1);
    // The admin's own pointer to the server expires with the imports that it led to.
    expect(await tablesWith(guild.id)).toEqual(['member_traces']);
    expect(await tablesWith(catalogId, ...imports.map(({ id }) => id))).toEqual([]);
    expect(await titlesIn(ann.inDm(), 'Mine')).toEqual(['Song 1']);
  });

  it('is noticed if it left while the bot was off, and spared if it came back meanwhile', async () => {
    const [left, back, gone] = await Promise.all(
      [1, 2, 3].map(async () => (await serverWith(app, manyRows(1))).guild),
    );
    await app.bot.stop();
    for (const guild of [left, gone]) guild.removeBot();
    for (const guild of [back, gone]) await removedAgo(app.store, guild.id, 31);
    await sweepCatalogs(app.store);

    await app.restartBot();
    await expect.poll(() => recordOf(gone)).toBeNull();
    await untilRemoved(left);
    await dropAfter(31);
    const catalogs = await Promise.all([left, back, gone].map(catalogOf));
    expect(catalogs.map(({ tracks }) => tracks)).toEqual([0, 1, 0]);
  });

  it('is spared if it comes back, even while Cassandra is down', async () => {
    const { guild } = await serverWith(app, manyRows(1));
    const proxy = await startProxy(app.settings.CASSANDRA_CONTACT_POINTS[0]);
    await app.restartBot({ CASSANDRA_CONTACT_POINTS: proxy.address });
    guild.removeBot();
    await untilRemoved(guild);
    proxy.cut();
    guild.addBot();
    await expect.poll(() => app.logs.map(({ msg }) => msg).join()).toContain('a change of servers');
    await proxy.mend();
    await expect.poll(async () => (await recordOf(guild)).removedAt).toBeNull();
    await app.restartBot();
    proxy.cut();
  });

  it('is spared if it leaves between two sessions of the gateway, and then comes back', async () => {
    const { guild } = await serverWith(app, manyRows(1));
    const close = await restartWatched();
    guild.state.bot = 'removed';
    close(GatewayCloseCodes.InvalidSeq);
    await untilRemoved(guild);
    guild.addBot();
    await expect.poll(async () => (await recordOf(guild)).removedAt).toBeNull();
  });

  it("is not one in an outage, nor one that has another application's bot", async () => {
    const [out, foreign, swapped] = await Promise.all(
      [1, 2, 3].map(async () => (await serverWith(app, manyRows(1))).guild),
    );
    for (const guild of [foreign, swapped])
      await app.store.guilds.markPresent(guild.id, '900000000000000077');
    out.outage();
    swapped.removeBot();
    foreign.state.bot = 'removed';
    await caughtUp();
    await dropAfter(31);
    await app.restartBot();
    await dropAfter(31);
    const catalogs = await Promise.all([out, foreign, swapped].map(catalogOf));
    expect(catalogs.map(({ tracks }) => tracks)).toEqual([1, 1, 1]);
  });
});

describe('shards', () => {
  const onShard = (shard) => app.discord.guild({ id: `${((2n ** 37n + BigInt(shard)) << 22n) + 5n}` });

  it('grow by themselves when Discord asks for more', async () => {
    const close = await restartWatched();
    app.discord.announceShards(2);
    close(GatewayCloseCodes.ShardingRequired);
    await expect.poll(() => app.discord.standIn.gateway.connected.sort().join(' ')).toBe('0,2 1,2');
    for (const guild of [onShard(0), onShard(1)])
      expect((await guild.member().run('help')).text).toContain('/playlist');
  });

  it("can run one to a process, which takes no other shard's server for removed", async () => {
    const elsewhere = onShard(0);
    await expect.poll(() => recordOf(elsewhere)).not.toBeNull();
    await app.restartBot({ DISCORD_SHARD: '1/2' });
    expect(app.discord.standIn.gateway.connected).toEqual([[1, 2]]);
    expect((await onShard(1).member().run('help')).text).toContain('/playlist');
    await dropAfter(31);
    expect(await recordOf(elsewhere)).toMatchObject({ removedAt: null });
  });

  it.each([
    [GatewayCloseCodes.AuthenticationFailed, /refused DISCORD_TOKEN/],
    [GatewayCloseCodes.InvalidShard, /DISCORD_SHARD/],
  ])('end with a remedy when Discord closes one with code %i', async (code, remedy) => {
    (await restartWatched())(code);
    await expect(app.bot.failed).rejects.toThrow(remedy);
  });
});
