import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { PermissionFlagsBits } from 'discord.js';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { eraseMember } from '../../../src/actions/members/erase.ts';
import { MusicFolder } from '../../../src/library/folder/folder.ts';
import { packagePath } from '../../../src/support/package.ts';
import { routes } from '../../../src/views/shared/routes.ts';
import { csvFile, serverWith } from '../../support/catalog.ts';
import { behindProxy } from '../../support/hosting/faults.ts';
import { placesHolding } from '../../support/keyspace.ts';
import {
  botLeaves,
  cardOf,
  hearsNext,
  LONG,
  LONG_ROWS,
  longTones,
  pitches,
  rowFor,
  usePlayback,
} from '../../support/playback/playback.ts';
import { writeTone } from '../../support/playback/tone-files.ts';
import { deleteAccount } from '../../support/playlists.ts';
import { ffmpeg, lacks } from '../../support/programs.ts';
import { makePlaylist, namesOf, rowsOf, textOf, titlesIn } from '../../support/replies.ts';

const FORMATS = { mp3: 310, flac: 420, m4a: 530, ogg: 640, opus: 750, wav: 860 };
const waiting = async (member) => rowsOf(await member.run('queue show'));
const fileNames = ({ files }) => files.map(({ name }) => name);

/** Makes each call of the library's method wait for `first`. It reaches every test that runs meanwhile. */
function holdLibrary(method, first) {
  const original = MusicFolder.prototype[method];
  const spy = vi.spyOn(MusicFolder.prototype, method).mockImplementation(async function (audio) {
    await first(audio);
    return original.call(this, audio);
  });
  onTestFinished(() => spy.mockRestore());
}

describe.skipIf(lacks({ ffmpeg }, 'playback'))('playback', () => {
  const { app, folder, scratch, listeningServer, playingServer } = usePlayback(
    {
      ...longTones,
      ...Object.fromEntries(
        Object.entries(FORMATS).map(([format, hz]) => [
          `tone.${format}`,
          { hz, sampleRate: format === 'opus' ? 48_000 : 44_100 },
        ]),
      ),
      'plain.flac': { hz: 440 },
      'blip.flac': { seconds: 0.1 },
      'steps.flac': {
        hz: 440,
        seconds: 90,
        options: ['-af', "aeval='0.25*sin(2*PI*if(lt(t,60),440,880)*t)':c=same"],
      },
      'covered/song.flac': { seconds: 60, sampleRate: 8000 },
    },
    () => ({ MAX_QUEUE_ENTRIES: '30' }),
  );

  beforeAll(async () => {
    copyFileSync(packagePath('docs/playground.png'), join(folder, 'covered/cover.png'));
    await writeTone(join(scratch, 'outside.flac'));
  });

  describe.concurrent('what is heard', () => {
    it('is each format of an album, whole and in order', async () => {
      const rows = Object.keys(FORMATS).map((format, at) =>
        rowFor(`In ${format}`, `tone.${format}`, { album: 'Formats', number: at + 1 }),
      );
      const { ann, ear, guild } = await listeningServer(rows);
      expect(await textOf(ann.run('play', { what: 'formats' }))).toMatch(
        /Playing 6 tracks from Formats in #Lounge/,
      );
      await cardOf(guild, /The queue has ended/);
      expect(pitches(ear)).toEqual(Object.values(FORMATS));
      for (const { seconds } of ear.tones()) expect(Math.abs(seconds - 1)).toBeLessThan(0.1);
      expect(guild.channelMessages).toHaveLength(1);
      expect(guild.botVoice.selfDeaf).toBe(true);
    });

    it('follows pause, resume, seek and volume', async () => {
      const { ann, ear, guild } = await listeningServer([rowFor('Steps', 'steps.flac', { seconds: 90 })]);
      await ann.run('play', { what: 'steps' });
      await ear.hears(440, 0.3);
      const [{ level }] = ear.tones();
      await (await cardOf(guild, /Steps/)).click('Pause', { as: ann });
      await ear.silence();
      expect(await textOf(ann.run('pause'))).toContain('already paused');
      await (await cardOf(guild, /left.*Paused/s)).click('Resume', { as: ann });
      await hearsNext(ear, 440);
      expect(await textOf(ann.run('resume'))).toContain('not paused');

      expect(await textOf(ann.run('player seek', { to: '1:30' }))).toContain('This track lasts 1:30');
      expect(await textOf(ann.run('player seek', { to: 'soon' }))).toContain('“soon” is no time');
      await ann.run('player seek', { to: '1:01' });
      await hearsNext(ear, 880);
      expect(await textOf(ann.run('player volume', { percent: 151 }))).toContain('from 0 to 150');
      await ann.run('player volume', { percent: 25 });
      await ear.hears(880, 1.5);
      await hearsNext(ear, 880);
      expect(ear.tones()[0].level / level).toBeCloseTo(0.25, 1);
      await ann.run('player seek', { to: '-50' });
      await hearsNext(ear, 440);
    });

    it('repeats a track or the queue, and goes back', async () => {
      const { ann, ear } = await listeningServer([...LONG_ROWS, rowFor('Short', 'plain.flac')]);
      await ann.run('play', { what: 'Alpha' });
      expect(await textOf(ann.run('player back'))).toContain('No track was played before');
      await ann.run('play', { what: 'Short' });
      await ann.run('player loop', { mode: 'track' });
      await ann.run('skip');
      await ear.hears(440, 2.2);
      await ann.run('player loop', { mode: 'queue' });
      await ann.run('play', { what: 'Bravo' });
      await hearsNext(ear, LONG.Bravo);
      expect(await waiting(ann)).toEqual(['Short']);
      await ann.run('player loop', { mode: 'off' });
      expect(await textOf(ann.run('player back'))).toContain('Went back to Short');
      await ear.hears(440, 0.5);
      await hearsNext(ear, LONG.Bravo);
      expect(await waiting(ann)).toEqual([]);
    });
  });

  describe.concurrent('/play', () => {
    it('plays the part of a playlist that the host owns, and lists the rest', async () => {
      const { ann, ear } = await listeningServer([
        ...LONG_ROWS,
        ['Sine', 'Bravo', 'Hits', '', 121],
        ['Mute', 'Nothing'],
      ]);
      const rows = [
        ['Nobody', 'Unknown song'],
        ['Sine', 'Bravo', 'Hits', '', 121],
        ['Mute', 'Nothing'],
        ['The Sine', 'Alpha - 2011 Remaster'],
        ['Own', 'By its path', '', '', '', 'Echo.flac'],
        ['Own', 'Outside', '', '', '', '../outside.flac'],
        ['Own', 'Absolute', '', '', '', join(scratch, 'outside.flac')],
        ['Own', 'Address', '', '', '', `${app.discord.url}/Echo.flac`],
      ];
      const file = csvFile(rows, ['artist', 'track', 'album', 'genre', 'length', 'music_file']);
      const reply = await (await ann.run('playlist import', { file, name: 'Mixed' })).click('Play');
      expect(reply.text).toMatch(/Playing 3 tracks from Mixed.*5 tracks were passed over/s);
      const listed = `${reply.files[0].data}`.trim().split('\n').slice(1);
      expect(listed.map((line) => line.split(',')[2])).toEqual([
        'Unknown song',
        'Nothing',
        'Outside',
        'Absolute',
        'Address',
      ]);
      await ear.hears(LONG.Bravo);
      expect(await waiting(ann)).toEqual(['Alpha', 'By its path']);
    });

    it('suggests every kind, and takes each by its value or its name', async () => {
      const { ann } = await listeningServer([...LONG_ROWS, ['Alpine', 'Alpha two', 'Alps']]);
      await makePlaylist(ann, 'Evening', ['Bravo']);
      expect(namesOf(await ann.suggest('play', 'what', '')).slice(0, 2)).toEqual([
        'Playlist: Evening',
        'Album: Waves — Sine ▶',
      ]);
      expect(namesOf(await ann.suggest('play', 'what', 'alp'))).toEqual([
        'Alpha — Sine (2:00) ▶',
        'Artist: Alpine',
        'Album: Alps — Alpine',
        'Alpha two — Alpine',
      ]);
      const expected = {
        even: '1 track from Evening',
        wave: '5 tracks from Waves',
        sine: '5 tracks from Sine',
        dron: '5 tracks from Drone',
        delta: 'Delta by Sine',
      };
      for (const [typed, what] of Object.entries(expected)) {
        const [{ name, value }] = await ann.suggest('play', 'what', typed);
        for (const sent of [name, value, typed]) {
          const reply = await ann.run('play', { what: sent });
          expect(reply.text, sent).toContain(what);
          await reply.click('Undo');
        }
      }
      expect(await textOf(ann.run('play', { what: 'zzzzqq' }))).toContain('Nothing matches');
      expect(await textOf(ann.run('play', { what: 'Alpha two' }))).toContain(
        'has no audio for Alpha two by Alpine',
      );
    });

    it("takes the link of a catalogue's track, and plays no other", async () => {
      const link = 'https://www.youtube.com/watch?v=aB_3-xYz012';
      const { ann, ear } = await listeningServer([...LONG_ROWS, ['Sine', 'Echo', 'Videos', '', 120, link]]);
      expect(await textOf(ann.run('play', { what: 'https://youtu.be/00000000000' }))).toContain(
        'no track with that link',
      );
      await ann.run('play', { what: 'https://youtu.be/aB_3-xYz012?si=x' });
      await ear.hears(LONG.Echo);
    });

    it('takes a suggestion by its name even where that was cut short or is shared', async () => {
      const long = (end) => `${'Longwinded '.repeat(12)}${end}`;
      const rows = ['one', 'two'].flatMap((end, at) => [
        rowFor(long(`song ${end}`), 'Alpha.flac', {
          artist: long(`band ${end}`),
          album: long(`record ${end}`),
        }),
        rowFor('Longwinded', 'Bravo.flac', { album: `Take ${at}` }),
      ]);
      const { ann, guild } = await listeningServer(rows);
      // A search waits for the whole index, and a suggestion does not.
      await ann.run('tracks search', { query: 'longwinded' });
      const choices = await ann.suggest('play', 'what', 'longwinded');
      const idsAfter = async (what) => {
        const reply = await ann.run('play', { what });
        const ids = app.bot.players.of(guild.id)?.queue.current?.track.id;
        await reply.click('Undo');
        return ids;
      };
      expect(choices).toHaveLength(8);
      for (const { name, value } of choices) expect(await idsAfter(name), name).toBe(await idsAfter(value));
    });

    it('asks which is meant when an album and a track share the name', async () => {
      const { ann, ear } = await listeningServer([...LONG_ROWS, rowFor('Waves', 'Echo.flac')]);
      const question = await ann.run('play', { what: 'waves' });
      expect(question.text).toMatch(/Album: Waves — Sine.*Waves — Test/s);
      await question.click('This one', { nth: 1 });
      await ear.hears(LONG.Echo);
    });

    it('is a button on each card that can be played, and on no other', async () => {
      const many = Array.from({ length: 40 }, (_, at) =>
        rowFor(`Song ${at}`, 'covered/song.flac', { artist: 'Many', album: 'Box', number: at + 1 }),
      );
      const { ann, bob } = await listeningServer([
        ...many,
        ['Mute', 'Nothing', 'Blank', 'Hush'],
        rowFor('Gone', 'gone.mp3'),
      ]);
      await makePlaylist(ann, 'Mine', ['Song 7']);
      const cards = [
        ['tracks info', { track: 'Song 7' }],
        ['tracks album', { album: 'Box' }],
        ['tracks artist', { artist: 'Many' }],
        ['tracks genre', { genre: 'Test' }],
        ['playlist show', { playlist: 'Mine' }],
      ];
      for (const card of cards) {
        const reply = await (await ann.run(...card)).click('Play');
        expect(reply.text, card[0]).toMatch(/^Playing/);
        if (/^Playing 30/.test(reply.text))
          expect(reply.text).toContain('each member may have 30 tracks waiting');
        await reply.click('Undo');
      }
      for (const card of [
        ['tracks info', { track: 'Nothing' }],
        ['tracks info', { track: 'Gone' }],
        ['tracks album', { album: 'Blank' }],
        ['tracks genre', { genre: 'Hush' }],
      ])
        expect((await ann.run(...card)).buttons.map(({ label }) => label)).not.toContain('Play');
      // On a busy machine a reply may go without its cover.
      await vi.waitFor(
        async () => expect(fileNames(await bob.run('tracks album', { album: 'Box' }))).toEqual(['cover.png']),
        20_000,
      );
    });

    it("refuses another's private playlist, a full share of the queue, and a member outside voice", async () => {
      const many = Array.from({ length: 31 }, (_, at) => rowFor(`Song ${at}`, 'Alpha.flac'));
      const { ann, bob, channel, guild } = await listeningServer(many);
      await makePlaylist(ann, 'Secret', ['Song 7']);
      await makePlaylist(ann, 'Bare');
      const [{ id }] = await app.store.playlists.ownedBy(ann.id);
      expect(await textOf(bob.run('play', { what: 'Song 7' }))).toContain('Join a voice channel first');
      bob.joinVoice(channel);
      expect(await textOf(bob.press(routes.play.id('playlist', id)))).toContain(
        'is not shared with you here',
      );
      expect(await textOf(ann.run('play', { what: 'Bare' }))).toContain('“Bare” is empty');
      expect(guild.botVoice).toBeNull();
      await ann.run('play', { what: 'Artist: Test', shuffle: true });
      expect(await waiting(ann)).not.toEqual(Array.from({ length: 10 }, (_, at) => `Song ${at + 1}`));
      await ann.run('play', { what: 'Song 7' });
      const shuffle = await ann.run('queue shuffle');
      expect(await textOf(ann.run('play', { what: 'Song 7' }))).toContain(
        '30 tracks waiting, which is the limit',
      );
      expect(await textOf(shuffle.click('Undo'))).toContain('Undid that change');
    });

    it('says so in a server that is not listed', async () => {
      const { ann, guild } = await serverWith(app, [['Sine', 'Alpha']]);
      ann.joinVoice(guild.voiceChannel());
      expect(await textOf(ann.run('play', { what: 'Alpha' }))).toContain(
        `add its id, ${guild.id}, to LIBRARY_GUILDS`,
      );
      expect(namesOf(await ann.suggest('play', 'what', 'alp'))).toEqual(['Alpha — Sine']);
    });
  });

  describe.concurrent('the card', () => {
    it('shows the track and what is next, and its buttons star and add', async () => {
      const rows = [rowFor('*Bold* @everyone', 'covered/song.flac', { seconds: 60 }), ...LONG_ROWS];
      const { ann, bob, guild } = await listeningServer(rows);
      await ann.run('play', { what: 'Artist: Test' });
      await ann.run('play', { what: 'Album: Waves' });
      const card = await cardOf(guild, /Next: Alpha by Sine, and 4 more/);
      expect(card.text).toMatch(/\*Bold\* @everyone\nTest\n1:00 · ends .*asked for by @Ann/);
      expect([card.ephemeral, card.pinged]).toEqual([false, []]);
      await vi.waitFor(() => expect(fileNames(card)).toEqual(['cover.png']), 20_000);
      expect(await textOf(card.click('Star', { as: bob }))).toContain('Starred');
      await card.click('Add to my playlist', { as: bob });
      expect(await titlesIn(bob, 'My playlist')).toEqual(['*Bold* @everyone']);
      await card.click('Skip', { as: ann });
      await card.until(/Next: Bravo/);
      expect([card.files, guild.channelMessages.length]).toEqual([[], 1]);
    });

    it('comes back after it was deleted, and ends without buttons', async () => {
      const { ann, guild } = await playingServer();
      guild.deleteMessage(await cardOf(guild));
      await ann.run('skip');
      const card = await cardOf(guild, /Next: Charlie/);
      await ann.run('stop');
      expect((await card.until('The music was stopped')).buttons).toEqual([]);
    });

    it('is replaced by a hint where the bot may not post', async () => {
      const { ann, ear, guild } = await listeningServer();
      guild.allowBot(PermissionFlagsBits.ViewChannel);
      expect(await textOf(ann.run('play', { what: 'Alpha' }))).toContain('may not post in this channel');
      await ear.hears(LONG.Alpha);
      await (await ann.run('queue show')).click('Pause');
      await ear.silence();
    });
  });

  describe.concurrent('together', () => {
    it('lets only listeners and curators control it', async () => {
      const { bob, admin, guild, ear } = await playingServer();
      bob.joinVoice(guild.voiceChannel({ name: 'Elsewhere' }));
      const { queue } = app.bot.players.of(guild.id);
      const attempts = [
        ...[
          ['play', { what: 'Echo' }],
          ['pause'],
          ['resume'],
          ['skip'],
          ['stop'],
          ['queue shuffle'],
          ['queue clear'],
          ['queue remove', { entry: '1' }],
          ['queue move', { entry: '1', to: 2 }],
          ['player seek', { to: '5' }],
          ['player back'],
          ['player loop', { mode: 'track' }],
          ['player volume', { percent: 5 }],
        ].map((command) => bob.run(...command)),
        ...[
          routes.pause.id(),
          routes.resume.id(),
          routes.skip.id(queue.current.id),
          routes.withdrawRequest.id(queue.current.request),
          routes.undoQueueEdit.id(queue.current.request),
          routes.play.id('track', queue.current.track.id),
        ].map((id) => bob.press(id)),
      ];
      for (const { text } of await Promise.all(attempts))
        expect(text).toContain('only those who listen there can control it');
      expect(app.bot.players.of(guild.id).queue).toBe(queue);
      expect(await waiting(bob)).toHaveLength(4);
      expect(await textOf(admin.run('skip'))).toContain('Skipped Alpha');
      await ear.hears(LONG.Bravo);
    });

    it("skips another's track by a majority of the people who listen", async () => {
      const { ann, bob, cy, channel, guild, ear } = await playingServer();
      const deaf = guild.member();
      for (const member of [bob, cy, deaf, guild.member({ bot: true })]) member.joinVoice(channel);
      deaf.setVoice({ selfDeaf: true });
      expect(await textOf(deaf.run('skip'))).toContain('Undeafen yourself first');
      await bob.run('skip');
      expect(await textOf(bob.run('skip'))).toContain('1 of 2 votes to skip');
      const card = await cardOf(guild, /1 of 2 votes to skip/);
      expect(await textOf(card.click('Skip', { as: cy }))).toContain('Skipped Alpha');
      await ear.hears(LONG.Bravo);
      // A vote does not carry over, and passes when the others leave.
      expect(await textOf(bob.run('skip'))).toContain('1 of 2 votes to skip');
      const bobsEar = bob.joinVoice(channel);
      ann.leaveVoice();
      cy.leaveVoice();
      await bobsEar.hears(LONG.Charlie);
    });

    it("needs that majority to stop, or to clear, remove, move or cut short others' tracks", async () => {
      const { ann, bob, channel, guild } = await playingServer();
      bob.joinVoice(channel);
      const [before, { request }] = [await waiting(ann), app.bot.players.of(guild.id).queue.current];
      for (const command of [
        ['stop'],
        ['queue clear'],
        ['queue remove', { entry: 'bravo' }],
        ['queue move', { entry: '1', to: 4 }],
        ['player seek', { to: '1:59' }],
      ])
        expect(await textOf(bob.run(...command)), command[0]).toContain('Your vote is counted: 1 of 2');
      expect(await textOf(bob.press(routes.withdrawRequest.id(request)))).toContain('None of those tracks');
      expect(await textOf(bob.run('play', { what: 'Echo', when: 'now' }))).toMatch(
        /It is next.*1 of 2 votes to skip/s,
      );
      expect(await textOf(bob.run('queue clear'))).toContain('Removed your 1 track');
      expect(await waiting(ann)).toEqual(before);
      await bob.run('play', { what: 'Echo' });
      expect(await textOf(ann.run('stop'))).toContain('Stopped');
      await botLeaves(guild);
      await vi.waitFor(async () => expect(await app.store.queues.queue(guild.id)).toBeNull(), 20_000);
    });

    it('goes to another channel once its queue has ended, and says why it left', async () => {
      const { ann, bob, guild } = await listeningServer([...LONG_ROWS, rowFor('Short', 'plain.flac')]);
      await ann.run('play', { what: 'Short' });
      const card = await cardOf(guild, /The queue has ended/);
      const ear = bob.joinVoice(guild.voiceChannel({ name: 'Kitchen' }));
      await bob.run('play', { what: 'Echo' });
      await ear.hears(LONG.Echo);
      expect((await card.until('The bot left')).text).toContain('since nothing was playing');
    });

    it('lets members take turns', async () => {
      const { ann, bob, channel } = await playingServer();
      bob.joinVoice(channel);
      expect(await textOf(bob.run('play', { what: 'Echo' }))).toContain('It is next');
      expect(await textOf(bob.run('play', { what: 'Alpha' }))).toContain('It is at position 3');
      expect(await waiting(ann)).toEqual(['Echo', 'Bravo', 'Alpha', 'Charlie', 'Delta', 'Echo']);
    });

    it('edits the queue with Undo, and saves it', async () => {
      const { ann, ear } = await playingServer();
      const moved = await ann.run('queue move', { entry: 'echo', to: 1 });
      expect(await textOf(ann.run('queue move', { entry: 'echo', to: 5 }))).toContain(
        'Choose one from 1 to 4',
      );
      const [{ name }] = await ann.suggest('queue remove', 'entry', 'char');
      const removed = await ann.run('queue remove', { entry: name });
      expect(await waiting(ann)).toEqual(['Echo', 'Bravo', 'Delta']);
      expect(await textOf(moved.click('Undo'))).toContain('The queue has changed since');
      await ann.run('skip');
      await removed.click('Undo');
      await (await ann.run('queue shuffle')).click('Undo');
      await (await ann.run('queue clear')).click('Undo');
      await ann.run('queue save', { name: 'Tonight' });
      expect(await titlesIn(ann, 'Tonight')).toEqual(['Echo', 'Bravo', 'Charlie', 'Delta']);
      await ann.run('play', { what: 'Alpha', when: 'now' });
      await hearsNext(ear, LONG.Alpha);
    });
  });

  it('has a card even if the queue ends at once', async () => {
    const { ann, guild } = await listeningServer([rowFor('Blip', 'blip.flac')]);
    expect(await textOf(ann.run('play', { what: 'Blip' }))).toContain('Playing Blip');
    await cardOf(guild, /The queue has ended/);
    expect(guild.channelMessages).toHaveLength(1);
  });

  it('adds a cover to the card when the library is slow to find it', async () => {
    const { ann, guild } = await listeningServer([rowFor('Covered', 'covered/song.flac')]);
    holdLibrary('cover', () => cardOf(guild, /Covered/));
    await ann.run('play', { what: 'Covered' });
    await expect.poll(() => guild.channelMessages.map(fileNames)).toEqual([['cover.png']]);
  });

  it('queues the whole of a long request though its member leaves meanwhile', async () => {
    const rows = Array.from({ length: 25 }, (_, at) =>
      rowFor(`Song ${at}`, at < 24 ? 'Alpha.flac' : 'Bravo.flac', { album: 'Box', number: at + 1 }),
    );
    const { ann, guild } = await listeningServer(rows);
    holdLibrary('has', async (audio) => {
      if (!audio.endsWith('Bravo.flac')) return;
      ann.leaveVoice();
      await cardOf(guild, /waits until someone is listening/);
    });
    expect(await textOf(ann.run('play', { what: 'Album: Box' }))).toContain('Playing 25 tracks from Box');
    expect(app.bot.players.of(guild.id).queue.waiting).toHaveLength(24);
  });

  it("is in a member's export, and goes on without their id once they are erased", async () => {
    const { ann, guild, ear } = await playingServer();
    const { queues } = JSON.parse((await ann.run('account export')).files[0].data);
    expect(queues.map(({ guildId, queued }) => [guildId, queued.map(({ title }) => title)])).toEqual([
      [guild.id, Object.keys(LONG)],
    ]);
    expect(await placesHolding(app, ann.id)).not.toEqual([]);
    await deleteAccount(ann);
    await ann.run('player loop', { mode: 'queue' });
    expect(await placesHolding(app, ann.id)).toEqual([]);
    await cardOf(guild, /asked for by a former member/);
    await hearsNext(ear, LONG.Alpha);
    expect(await placesHolding(app, ann.id)).toEqual([]);
  });

  it('does not store a member whom another process erased while their request was being stored', async () => {
    const proxy = await behindProxy(app, 'Bot');
    const { ann, guild } = await listeningServer();
    proxy.stall((request) => request.includes(ann.id) && request.includes('queue'));
    await ann.run('play', { what: 'Alpha' });
    await proxy.untilStalled();
    await eraseMember(app.store, ann.id);
    // The write is lost, and is tried again.
    await proxy.outage(() => proxy.release());
    await cardOf(guild, /asked for by a former member/);
    expect(await placesHolding(app, ann.id)).toEqual([]);
  });

  it('says what is missing without ffmpeg or a library, and plays Ogg Opus all the same', async () => {
    await app.restartBot({ FFMPEG_PATH: join(scratch, 'none') });
    const rows = ['ogg', 'opus', 'wav'].map((format) => rowFor(format, `tone.${format}`));
    const { ann, ear, guild } = await listeningServer(rows);
    expect(await textOf(ann.run('play', { what: 'wav' }))).toContain('needs ffmpeg');
    expect(await textOf(ann.run('play', { what: 'Artist: Test' }))).toMatch(
      /1 track was passed over, because the host has not installed ffmpeg.*only Ogg Opus/s,
    );
    await ear.hears(FORMATS.opus, 0.9);
    await cardOf(guild, /Passed over ogg by Test. Playing its file needs ffmpeg/);
    const [{ level }] = ear.tones();
    ear.clear();
    await ann.run('player volume', { percent: 50 });
    await ann.run('play', { what: 'opus' });
    await ear.hears(FORMATS.opus, 0.9);
    expect(ear.tones()[0].level / level).toBeCloseTo(0.5, 1);

    await app.restartBot({ MUSIC_DIR: '' });
    expect(await textOf(ann.run('play', { what: 'opus' }))).toContain('This server has nothing to play yet');
    expect((await ann.run('tracks info', { track: 'opus' })).text).toContain('The bot has no audio for it');
  });
});
