import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { SnowflakeUtil } from 'discord.js';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { useApp } from '../../support/app.ts';
import { csvFile, expectConsistent, manyRows, serverWith } from '../../support/catalog.ts';
import { behindProxy, latestImport, untilEnded, untilLogged, upload } from '../../support/hosting/faults.ts';
import { startLossyDiscord } from '../../support/hosting/lossy-discord.ts';
import { makePlaylist, rowsOf, titlesIn } from '../../support/replies.ts';

const app = useApp();

const CALLBACK = '/callback';
const EDIT = /^PATCH .*@original/;
/** One more than the retries that discord.js makes by itself. */
const PAST_THE_LIBRARY = 4;

let server;
beforeAll(async () => {
  server = await serverWith(app, manyRows(30));
});

async function restartBot(changes) {
  await app.restartBot(changes);
  onTestFinished(() => app.restartBot());
}

it('a command sent while the gateway is down is carried out once after the resume', async () => {
  const member = server.guild.member();
  await makePlaylist(member, 'Mix');
  const resumed = app.discord.dropGateway();
  expect(app.discord.standIn.gateway.connected).toEqual([]);
  expect((await member.run('playlist add', { track: 'Song 17' })).text).toContain('Added');
  await resumed;
  expect(await titlesIn(member, 'Mix')).toEqual(['Song 17']);
});

describe.each([
  { status: 429, times: 2 },
  { status: 503, times: PAST_THE_LIBRARY },
])('Discord answers $status', (fault) => {
  it('to a reply: it arrives, and the change is made once', async () => {
    const member = server.guild.member();
    await makePlaylist(member, 'Mix');
    const failing = app.discord.fail({ route: CALLBACK, ...fault });
    expect((await member.run('playlist add', { track: 'Song 17' })).text).toContain('Added');
    expect(failing.hits).toBe(fault.times);
    expect(await titlesIn(member, 'Mix')).toEqual(['Song 17']);
  });

  it('to the edit that brings a file: it arrives whole', async () => {
    const failing = app.discord.fail({ route: EDIT, ...fault });
    const { files } = await server.admin.run('catalog export');
    expect(failing.hits).toBe(fault.times);
    expect(files.map(({ data }) => data.toString().trim().split('\n').length)).toEqual([31]);
  });

  it("to the worker: the import's reply still gets its result", async () => {
    const { guild, admin } = await serverWith(app);
    const failing = app.discord.fail({ route: EDIT, ...fault, times: fault.times * 2 });
    expect((await untilEnded(await upload(admin, manyRows(20)))).text).toContain('20 added');
    expect(failing.hits).toBe(fault.times * 2);
    expect(guild.channelMessages).toEqual([]);
    await expectConsistent(app.store, guild.id);
  });
});

it('an import whose reply a 429 holds past the 3 s is done, and its result goes to the channel', async () => {
  const { guild, admin } = await serverWith(app);
  app.discord.fail({ route: CALLBACK, status: 429, retryAfter: 3 });
  await expect(upload(admin, manyRows(20))).rejects.toThrow('no acknowledgement');
  await untilLogged(app, 'An answer was not delivered');
  await expect.poll(() => guild.channelMessages[0]?.text).toContain('20 added');
  expect(await expectConsistent(app.store, guild.id)).toHaveLength(20);
  const { violations } = app.discord;
  expect(violations.splice(0).filter((rule) => !/\((10062|10015)\)/.test(rule))).toEqual([]);
});

it('a callback that arrived, though it was answered with 502, is taken as made', async () => {
  const lossy = await startLossyDiscord(app.discord);
  await restartBot({ DISCORD_API_URL: lossy.apiUrl });
  expect(rowsOf(await server.ann.run('genres'))).toEqual(['Rock']);
  const exported = await server.admin.run('catalog export', {}, { timeout: 15_000 });
  expect(exported.deferred).toBe(true);
  expect(exported.files).toHaveLength(1);
  expect(lossy.lost.size).toBe(2);
  await app.bot.router.idle();
  expect(app.logs.map(({ msg }) => msg)).not.toContain('An answer was not delivered');
});

it('a suggestion that Discord refuses with 10062 harms nothing', async () => {
  const failing = app.discord.fail({ route: CALLBACK, status: 404, code: 10062 });
  await expect(server.ann.suggest('tracks info', 'track', 'song')).rejects.toThrow('status 404');
  await app.bot.router.idle();
  expect(failing.hits).toBe(1);
  expect(app.logs.filter(({ level }) => level >= 40)).toEqual([]);
  await expect.poll(() => server.ann.suggest('tracks info', 'track', 'song')).toHaveLength(25);
});

it('a result that waits for the admin outlasts a command that opens a form', async () => {
  const { guild, admin } = await serverWith(app, manyRows(5));
  const job = await latestImport(app, guild);
  // A slow bot answers with a button in place of the form, and the result then follows that.
  do {
    await app.bot.router.idle();
    await app.store.jobs.leaveNotice(job, admin.id);
  } while (!(await admin.run('catalog edit', { track: 'Song 3' })).modal);
  const next = await admin.run('genres');
  await expect.poll(() => next.followUps[0]?.text).toContain('5 added');
});

it('an attachment that cannot be trusted is refused, and no other host is asked for it', async () => {
  let requests = 0;
  const other = createServer((_, response) => response.end(`${++requests}`));
  await once(other.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void other.close());
  const elsewhere = `http://127.0.0.1:${other.address().port}/tracks.csv`;
  const { guild, admin, ann } = await serverWith(app);
  for (const [how, cause] of [
    [{ fault: 'expired' }, 'its link has expired'],
    [{ fault: { redirect: elsewhere } }, 'its link redirects elsewhere'],
    [{ url: elsewhere }, 'its link does not lead to Discord'],
    [{ fault: 'oversize' }, 'it is larger than Discord declared'],
    [{ size: 100_000 }, 'only part of it arrived'],
  ]) {
    const file = { ...csvFile(manyRows(20)), ...how };
    expect((await admin.run('catalog import', { file })).text).toContain(`${cause}. Nothing was changed`);
    expect((await ann.run('playlist import', { file })).text).toContain(`${cause}. Nothing was changed`);
  }
  expect(requests).toBe(0);
  expect(await latestImport(app, guild)).toBeUndefined();
  expect(await app.store.playlists.ownedBy(ann.id)).toEqual([]);
});

it('a member who floods is slowed politely, and nobody else is', async () => {
  await restartBot({ MEMBER_COMMANDS_PER_MINUTE: '5' });
  const [flooder, other] = [server.guild.member(), server.guild.member()];
  const made = await makePlaylist(flooder, 'Mix');
  const add = (member) => member.run('playlist add', { track: 'Song 17' });
  const replies = await Promise.all(Array.from({ length: 20 }, () => add(flooder)));
  const slowed = /limit of 5 commands a minute, so this one was not run\. Please wait \d+ seconds?/;
  expect(replies.filter(({ text }) => slowed.test(text))).toHaveLength(16);
  expect((await made.click('Undo')).text).toMatch(slowed);
  expect((await add(other)).text).toContain('Added');
  const [playlist] = await app.store.playlists.ownedBy(flooder.id);
  expect(await app.store.entries.all(playlist)).toHaveLength(4);
});

it('does no work for a command that expired while the gateway was down', async () => {
  const member = server.guild.member();
  await makePlaylist(member, 'Mix');
  const { standIn } = app.discord;
  const deliver = vi.spyOn(standIn, 'deliver').mockImplementationOnce(() => {});
  onTestFinished(() => deliver.mockRestore());
  await expect(member.run('playlist add', { track: 'Song 17' })).rejects.toThrow('no acknowledgement');
  await sleep(300);
  standIn.deliver(deliver.mock.calls[0][0]);
  expect(await titlesIn(member, 'Mix')).toEqual([]);
  await app.bot.router.idle();
  expect(app.discord.violations.splice(0)).toEqual([expect.stringContaining('(10062)')]);
});

it("runs every command though the host's clock has gained on Discord's", async () => {
  const member = server.guild.member();
  await makePlaylist(member, 'Mix');
  // The bot reads an event's time from its id, so ids that fall behind are the same to it as a clock that gains.
  const real = SnowflakeUtil.timestampFrom.bind(SnowflakeUtil);
  const timestamps = vi.spyOn(SnowflakeUtil, 'timestampFrom');
  onTestFinished(() => {
    timestamps.mockRestore();
    return app.restartBot();
  });
  for (const gainedMs of [4000, 60_000]) {
    timestamps.mockImplementation((id) => real(id) - gainedMs);
    expect(await member.suggest('playlist add', 'track', 'Song 17')).not.toEqual([]);
    expect((await member.run('playlist add', { track: 'Song 17' })).text).toContain('Added');
  }
  expect(await titlesIn(member, 'Mix')).toEqual(['Song 17', 'Song 17']);
});

it('in a flood, says "busy" or nothing, drops replaced suggestions, and blames no database', async () => {
  const [member, typist] = [server.guild.member(), server.guild.member()];
  const proxy = await behindProxy(app, 'Bot');
  proxy.stall(() => true);
  const flood = (count) => Array.from({ length: count }, () => member.run('genres'));
  const early = flood(60);
  const keys = ['s', 'so', 'son'].map((typed) => typist.suggest('help', 'command', typed));
  const outcomes = Promise.allSettled([...early, ...flood(800)]);
  const suggested = await Promise.allSettled(keys);
  proxy.release();
  const texts = (await outcomes).flatMap(({ value }) => value?.text ?? []);
  const busy = texts.filter((text) => text.includes('too busy'));
  expect(busy.length).toBeGreaterThan(0);
  expect(texts.filter((text) => !text.includes('Rock'))).toEqual(busy);
  expect(suggested.slice(0, 2).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
  await app.bot.router.idle();
  expect(rowsOf(await member.run('genres'))).toEqual(['Rock']);
  // On a slow machine, some of the flood's acknowledgements come too late.
  expect(app.discord.violations.splice(0).filter((rule) => !/\(10062\)/.test(rule))).toEqual([]);
});
