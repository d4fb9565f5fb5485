import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Dump } from '../../../src/data/backup/dump.ts';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { routes } from '../../../src/views/shared/routes.ts';
import { startApp } from '../../support/app.ts';
import { unexpiredRows } from '../../support/hosting/backups.ts';
import { behindProxy, without } from '../../support/hosting/faults.ts';
import { placesHolding } from '../../support/keyspace.ts';
import {
  cardOf,
  expectResumed,
  hearsNext,
  LONG,
  longTones,
  pitches,
  risingTone,
  secondOf,
  usePlayback,
} from '../../support/playback/playback.ts';
import { deleteAccount } from '../../support/playlists.ts';
import { ffmpeg, lacks } from '../../support/programs.ts';
import { rowsOf, textOf, titlesIn } from '../../support/replies.ts';

const KEPT = /The queue of \d+ tracks? is kept for a day/;

describe.skipIf(lacks({ ffmpeg }, 'kept queues'))('a queue', () => {
  const { app, folder, playingServer, midTrack } = usePlayback({ ...longTones, ...risingTone }, () => ({
    PLAYER_ALONE_SECONDS: '2',
    PLAYER_IDLE_SECONDS: '2',
  }));

  async function leftByBot(server) {
    server.guild.kickBot();
    return { ...server, card: await cardOf(server.guild, KEPT) };
  }

  describe.concurrent('that is kept', () => {
    it('after a long pause comes back with /resume, at its place and volume', async () => {
      const server = await midTrack();
      const { ann, guild } = server;
      await ann.run('player volume', { percent: 60 });
      await ann.run('pause');
      const card = await cardOf(guild, KEPT);
      expect(card.text).toMatch(/nothing was playing.*It left off at 0:4\d in Rising/s);
      expect(guild.botVoice).toBeNull();
      const ttls = await app.store.db.rows(
        statement(
          "SELECT TTL(content) AS ttl FROM player_queues WHERE guild_id = ? AND part < 'l'",
          guild.id,
        ),
      );
      expect(ttls.map(({ ttl }) => ttl / 3600)).toEqual([expect.closeTo(24, 1)]);

      await expectResumed(server, async () =>
        expect(await textOf(ann.run('resume'))).toContain('Resumed Rising'),
      );
      await cardOf(guild, /Rising.*asked for by @Ann · volume 60%/s);
      expect((await card.until('This queue was brought back')).buttons).toEqual([]);
    });

    it('after everyone left comes back with its button, once, in the channel of whoever presses it', async () => {
      const { ann, bob, guild } = await midTrack();
      ann.leaveVoice();
      const [{ customId }] = (await cardOf(guild, KEPT)).buttons;
      expect(await textOf(bob.press(customId))).toContain('Join a voice channel first');
      const ear = bob.joinVoice(guild.voiceChannel());
      const replies = await Promise.all([bob.press(customId), bob.press(customId)]);
      expect(replies.map(({ text }) => /no longer kept/.test(text)).sort()).toEqual([false, true]);
      await vi.waitFor(() => expect(secondOf(pitches(ear)[0])).toBeGreaterThanOrEqual(40), 20_000);
      expect(rowsOf(await bob.run('queue show'))).toEqual(['Alpha']);
    });

    it('is offered by /play, which plays what was asked for', async () => {
      const { ann, ear, guild } = await leftByBot(await midTrack());
      const reply = await ann.run('play', { what: 'Echo' });
      expect(reply.text).toMatch(/Playing Echo.*An earlier queue of 2 tracks is still kept/s);
      await ear.hears(LONG.Echo);
      expect(await textOf(reply.click('Bring back the earlier queue'))).toContain('at the end of this one');
      expect(rowsOf(await ann.run('queue show'))).toEqual(['Rising', 'Alpha']);
      await ann.run('skip');
      await vi.waitFor(() => expect(secondOf(pitches(ear).at(-1))).toBeGreaterThanOrEqual(40), 20_000);
      expect(pitches(ear).filter((hz) => hz < LONG.Echo)).toEqual([]);
      await cardOf(guild, /Rising.*asked for by @Ann/s);
    });

    it('outlasts later ones, whether they are stopped or kept too', async () => {
      const server = await leftByBot(await playingServer());
      const { ann, ear, guild, card } = server;
      await ann.run('play', { what: 'Delta' });
      await ann.run('stop');
      await ann.run('play', { what: 'Echo' });
      guild.kickBot();
      await cardOf(guild, /left off at 0:0\d in Echo/);
      expect(await textOf(ann.run('resume'))).toContain('Resumed Echo');
      await ann.run('stop');
      await card.click('Resume', { as: ann });
      await hearsNext(ear, LONG.Alpha);
      expect(rowsOf(await ann.run('queue show'))).toHaveLength(4);
    });

    it('stays when the bot cannot join, or is called to another channel', async () => {
      const { ann, bob, guild, channel } = await playingServer();
      ann.leaveVoice();
      bob.joinVoice(guild.voiceChannel());
      expect(await textOf(bob.run('play', { what: 'Echo' }))).toContain('An earlier queue of 5 tracks');
      await bob.run('stop');
      ann.joinVoice(channel);
      channel.refuseVoice(4006);
      expect(await textOf(ann.run('resume'))).toContain('could not connect');
      expect(await textOf(ann.run('queue show'))).toMatch(KEPT);
      await ann.run('queue save', { name: 'Later' });
      expect(await titlesIn(ann, 'Later')).toEqual(Object.keys(LONG));
    });

    it.each(['stop', 'queue clear'])(
      "is emptied by /%s, of others' tracks only where no vote is needed",
      async (command) => {
        const server = await playingServer();
        const { ann, bob, cy, channel } = server;
        for (const member of [bob, cy]) member.joinVoice(channel);
        await bob.run('play', { what: 'Echo' });
        const { card } = await leftByBot(server);
        expect(await textOf(cy.run(command))).toContain('takes a curator or a vote');
        ann.leaveVoice();
        expect(await textOf(ann.run(command))).toContain('Removed your 5 tracks');
        expect(await textOf(ann.run('queue show'))).toContain('It left off at 0:00 in Echo');
        bob.leaveVoice();
        expect(await textOf(cy.run(command))).toContain('Emptied the kept queue of 1 track');
        expect((await card.until('This queue was emptied')).buttons).toEqual([]);
        for (const again of [command, 'resume'])
          expect(await textOf(cy.run(again))).toContain('Nothing is playing');
      },
    );

    it("is no other server's", async () => {
      const [{ guild }, other] = await Promise.all([playingServer().then(leftByBot), playingServer()]);
      const { id } = await app.bot.players.latestKept(guild.id);
      expect(await textOf(other.ann.press(routes.resumeKept.id(id)))).toContain('no longer kept');
    });
  });

  it("that is kept is in a member's export, and stays without their id once they are erased", async () => {
    const { ann, guild } = await leftByBot(await playingServer());
    await ann.run('queue show');
    const { queues } = JSON.parse((await ann.run('account export')).files[0].data);
    expect(queues.map(({ queued }) => queued.map(({ title }) => title))).toEqual([Object.keys(LONG)]);
    await deleteAccount(ann);
    await ann.run('resume');
    await cardOf(guild, /Alpha.*asked for by a former member/s);
    expect(await placesHolding(app, ann.id)).toEqual([]);
  });

  it('is kept though Cassandra is away when the bot leaves', async () => {
    const proxy = await behindProxy(app, 'Bot');
    const server = await midTrack();
    await proxy.outage(async () => {
      await leftByBot(server);
      await expect.poll(() => app.logs.map(({ msg }) => msg)).toContain('Could not store a queue');
    });
    await expect.poll(() => app.store.queues.keptIds(server.guild.id)).toHaveLength(1);
    await expectResumed(server, () => server.ann.run('resume'));
  });

  it('is kept through a long restart, and taken up after a short one though the voice server is late', async () => {
    const [away, late] = await Promise.all([midTrack(), midTrack()]);
    await Promise.all([cardOf(away.guild), cardOf(late.guild)]);
    await without(app, 'Bot');
    // As if an hour had passed.
    const where = "WHERE guild_id = ? AND part = 'progress'";
    const { content, ttl } = await app.store.db.first(
      statement(`SELECT content, TTL(content) AS ttl FROM player_queues ${where}`, away.guild.id),
    );
    const age = `UPDATE player_queues USING TTL ? SET content = ? ${where}`;
    await app.store.db.write(statement(age, Math.max(1, ttl - 3600), content, away.guild.id));
    late.channel.refuseVoice(4015);
    await app.restartBot();

    await cardOf(late.guild, /voice server is out of reach/);
    await expectResumed(late, () => late.channel.refuseVoice(null));
    await cardOf(away.guild, /was away for too long/);
    expect(away.guild.botVoice).toBeNull();
    await expectResumed(away, () => away.ann.run('resume'));
  });

  it('that the second release stored plays on, or is kept if its place has expired', async () => {
    const rows = unexpiredRows('queue-2.jsonl.gz');
    const isProgress = ({ values }) => values.part === 'progress';
    const { guild_id: id, content } = rows.find(isProgress).values;
    const { voiceChannelId, card } = JSON.parse(Buffer.from(content.slice(2), 'hex'));
    const member = rows.find(({ values }) => values.part?.startsWith('member:')).values.part.slice(7);
    for (const [stored, second] of [
      [rows, 41],
      [rows.filter((row) => !isProgress(row)), 0],
    ]) {
      const other = await startApp({ MUSIC_DIR: folder, LIBRARY_GUILDS: id });
      onTestFinished(() => other.close());
      await other.bot.stop();
      await (await Dump.of(other.store.db, other.settings.CASSANDRA_KEYSPACE)).load(stored);
      const guild = other.discord.guild({ id });
      guild.state.channelId = card.channelId;
      const ann = guild.member({ id: member, name: 'Ann' });
      const ear = ann.joinVoice(guild.voiceChannel({ id: voiceChannelId }));
      await other.restartBot();
      if (second === 0) await ann.run('resume');
      await ear.hears(200 + 20 * (second + 1));
      expect(Math.abs(secondOf(pitches(ear)[0]) - second)).toBeLessThanOrEqual(1);
      expect(await textOf(ann.run('queue show'))).toMatch(/Rising.*asked for by @Ann.*Alpha/s);
    }
  });
});
