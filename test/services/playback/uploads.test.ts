import { existsSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { filesOf } from '../../../src/data/jobs/types.ts';
import { ownKeyspace } from '../../support/app.ts';
import { csvFile, ENDED, expectConsistent, serverWith } from '../../support/catalog.ts';
import { isCommit } from '../../support/hosting/cql-proxy.ts';
import { expireLease, proxyFor, startRole, without } from '../../support/hosting/faults.ts';
import { cardOf, pitches, risingTone, secondOf, usePlayback } from '../../support/playback/playback.ts';
import {
  listeningIn,
  SAMPLE_OPUS,
  toneFile,
  UPLOAD_ENDED,
  uploadFile,
} from '../../support/playback/uploads.ts';
import { scratchFolder } from '../../support/program.ts';
import { ffmpeg, lacks } from '../../support/programs.ts';
import { formOf, labelsOf, namesOf, rowsOf, textOf, titlesIn } from '../../support/replies.ts';

const DANGER = 4;

describe.skipIf(lacks({ ffmpeg }, 'uploads'))('uploads', () => {
  const { app, listeningServer } = usePlayback({ 'Sine/Alpha.flac': { hz: 300, seconds: 3 } }, ownKeyspace);

  /** It is not in LIBRARY_GUILDS. */
  async function plainServer(rows = [], who = undefined) {
    const server = listeningIn(await serverWith(app, rows));
    onTestFinished(() => void (server.guild.botVoice && server.guild.kickBot()));
    if (who) await server.admin.run('catalog uploads', { who });
    return server;
  }
  const tracksIn = (guild) => expectConsistent(app.store, guild.id);
  const tide = (tone = {}) => toneFile('Nora Vale - Glass Tide.wav', { hz: 500, ...tone });

  /** How many uploads the server holds. It also checks that no job has left a file or a part behind. */
  async function storedIn(guild) {
    const { jobs, uploads, importFiles } = app.store;
    await expect
      .poll(async () => (await jobs.allOpen()).filter(({ guildId }) => guildId === guild.id))
      .toEqual([]);
    const kept = (await uploads.of(guild.id)).map(({ id }) => id);
    const uploadJobs = (await jobs.history(guild.id)).filter(({ task }) => task.kind === 'upload');
    for (const { id } of uploadJobs.flatMap(filesOf)) {
      await expect(importFiles.uploadParts(id).next()).rejects.toThrow('is gone');
      const parts = await app.store.db.rows(
        statement('SELECT part FROM upload_parts WHERE upload_id = ?', id),
      );
      expect([parts.length > 0, existsSync(join(tmpdir(), `playlist-bot-upload-${id}`))]).toEqual([
        kept.includes(id),
        false,
      ]);
    }
    return kept.length;
  }

  it('takes a member from a playlist without audio to hearing one of its songs', async () => {
    const { ann, admin, ear, guild } = await plainServer([], 'everyone');
    const link = 'https://music.test/tide.mp3';
    const file = csvFile(
      [
        ['Nora Vale', 'Glass Tide', 245, link],
        ['Other', 'Song'],
      ],
      ['artist', 'track', 'seconds', 'url'],
    );
    const imported = await ann.run('playlist import', { file, name: 'Mine' });
    const missing = await imported.click('Play');
    expect(missing.text).toMatch(/no audio for the 2 tracks of Mine.*wanted list.*Glass Tide.*Song/s);
    expect(missing.links).toContain(link);
    await imported.click('Play');
    expect(await textOf(admin.run('catalog wanted'))).toMatch(/Glass Tide.*asked for 2 times/s);

    const form = await formOf(missing.click('Upload'), 'Upload');
    const reply = await form.submit({ files: [await toneFile('track01.mp3', { hz: 500 })] });
    await reply.until('Uploaded Glass Tide by Nora Vale');
    expect(await tracksIn(guild)).toMatchObject([{ title: 'Glass Tide', seconds: 3, musicFile: null }]);
    expect((await imported.click('Play')).text).toMatch(/Playing 1 track.*1 track was passed over/s);
    await ear.hears(500, 0.5);
    expect(rowsOf(await admin.run('catalog wanted'))).toEqual(['Song']);
    expect((await ann.run('playlist show', { playlist: 'Mine' })).text.match(/▶.*|Song/g)).toEqual([
      '▶ plays here',
      'Song',
    ]);
  });

  it('shows progress, and ends with Play, Add to playlist and Undo', async () => {
    const { admin, ann, ear } = await plainServer();
    const reply = await uploadFile(admin, tide());
    expect(reply.history[0]).toMatch(/Upload of Nora.*Tide.wav.*0%.*right to share/s);
    expect(reply.text).toMatch(/Uploaded Glass Tide by Nora Vale, and added it.*right to share/s);
    expect(labelsOf(reply)).toEqual(['Play', 'Add to playlist', 'Undo']);
    await reply.click('Play', { as: ann });
    await ear.hears(500, 0.5);
    expect((await reply.click('Add to playlist')).text).toContain('Added Glass Tide');
    const elsewhere = admin.in((await plainServer()).guild, { admin: true });
    const [{ id }] = await app.store.playlists.ownedBy(admin.id);
    expect(await textOf(elsewhere.run('play', { what: `playlist:${id}` }))).toContain('has no audio');
  });

  it('takes names from the options, else the tags, else the name, and brings the cover', async () => {
    const { admin, guild } = await plainServer();
    const tags = { artist: 'Tagged', title: 'Inside', album: 'Record' };
    await uploadFile(admin, toneFile('A - Outside.m4a', { tags }));
    await uploadFile(admin, toneFile('A - Outside.flac', { tags }), { title: '*Said*' });
    await uploadFile(admin, toneFile('Åsa_-_Under_vatten.ogg'));
    await uploadFile(admin, SAMPLE_OPUS, { artist: 'Me' });
    for (const hz of [300, 400]) await uploadFile(admin, toneFile('recording.mp3', { hz }));
    expect((await tracksIn(guild)).map(({ artist, title, album }) => [artist, title, album])).toEqual([
      ['Tagged', '*Said*', 'Record'],
      ['Tagged', 'Inside', 'Record'],
      ['Me', 'Lullaby', 'Five Songs'],
      ['Åsa', 'Under vatten', null],
      ...Array(2).fill(['Unknown artist', 'recording', null]),
    ]);
    expect((await admin.run('tracks info', { track: 'Lullaby' })).files).toMatchObject([
      { name: expect.stringMatching(/^cover/) },
    ]);
  });

  it('brings a quiet and a loud file to one level', async () => {
    const { admin, ann, ear } = await plainServer();
    await uploadFile(admin, toneFile('A - Quiet.flac', { hz: 500, level: 0.04, options: ['-ac', '1'] }));
    await uploadFile(admin, toneFile('A - Loud.mp3', { hz: 600, level: 0.9, seconds: 1 }));
    await ann.run('play', { what: 'Artist: A' });
    await ear.hears(500, 0.5);
    const [loud, quiet] = ear.tones();
    expect(Math.abs(20 * Math.log10(loud.level / quiet.level))).toBeLessThan(1);
  });

  it('gives a song its audio without a twin, and lets only a curator replace it', async () => {
    const { admin, ann, guild } = await plainServer(
      [['Nora Vale', 'Glass Tide (2019 Remaster)', 'Folk', 5]],
      'everyone',
    );
    const [silent] = await tracksIn(guild);
    const file = await tide();
    expect((await uploadFile(ann, file)).text).toContain('which the catalogue had without audio');
    const [first] = await tracksIn(guild);
    expect(first).toEqual({ ...silent, seconds: 3, audio: expect.any(String) });
    expect((await uploadFile(admin, file, { title: 'Again' })).text).toContain('already here as Glass Tide');
    expect((await uploadFile(ann, tide({ hz: 600 }))).text).toContain('already has audio');
    expect([await tracksIn(guild), await storedIn(guild)]).toEqual([[first], 1]);

    const replaced = await uploadFile(admin, tide({ hz: 600 }));
    expect([replaced.text, await storedIn(guild)]).toEqual([
      expect.stringContaining('in place of the audio'),
      2,
    ]);
    await replaced.click('Undo');
    expect(await tracksIn(guild)).toEqual([first]);
  });

  it("takes all of a message's audio, each song once, and a bad file costs only itself", async () => {
    const { admin, ann, guild } = await plainServer();
    const one = await toneFile('A - One.mp3');
    const files = [
      one,
      { name: 'cover.png', data: 'x' },
      { name: 'bad.mp3', data: 'x' },
      one,
      await toneFile('A - One.flac'),
      await toneFile('A - Two.ogg'),
    ];
    expect(await textOf(ann.runOnMessage('Upload to catalogue', { files }))).toContain(
      'Only curators may upload',
    );
    expect(await textOf(admin.runOnMessage('Upload to catalogue', { files: [files[1]] }))).toContain(
      'no audio file',
    );
    const reply = await (await admin.runOnMessage('Upload to catalogue', { files })).until(UPLOAD_ENDED);
    expect(reply.text).toMatch(
      /Uploaded One.*bad.mp3 is not audio.*already here as One.*One by A already has.*Uploaded Two/s,
    );
    expect(await storedIn(guild)).toBe(2);
    expect((await reply.click('Add to playlist')).text).toContain('2 tracks');
    await (await reply.click('Undo')).click('Delete the audio');
    expect([await tracksIn(guild), await storedIn(guild)]).toEqual([[], 0]);
  });

  it('is open to those whom /catalog uploads names', async () => {
    const { admin, ann } = await plainServer();
    const refusal = (member) => textOf(member.run('upload', { file: SAMPLE_OPUS }));
    expect(await refusal(ann)).toContain('Only curators may upload');
    expect(await textOf(ann.run('catalog uploads', { who: 'everyone' }))).toContain('Manage Server');
    await admin.run('catalog uploads', { who: 'nobody' });
    expect(await refusal(admin)).toContain('Uploads are closed');
    await admin.run('catalog uploads', { who: 'everyone' });
    await uploadFile(ann, SAMPLE_OPUS);
    expect(await textOf(admin.run('catalog uploads'))).toMatch(
      /Everyone may upload.*take \d[\d.]* KB, and 499\.\d MB of room is left.*Lullaby.*@Ann/s,
    );
  });

  it('says why it takes no file that is not audio, damaged, too long or too large, and leaves nothing', async () => {
    await app.restartWorker({ MAX_UPLOAD_MINUTES: '1' });
    onTestFinished(() => app.restartWorker());
    const { admin, guild } = await plainServer();
    const cut = async (name) => {
      const { data } = await toneFile(name, { seconds: 10 });
      return { name, data: data.subarray(0, data.length / 3) };
    };
    const real = join(scratchFolder(), 'real.wav');
    writeFileSync(real, (await tide()).data);
    const cases = [
      [{ name: 'empty.mp3', data: '' }, 'is not audio'],
      [{ name: 'noise.flac', data: Buffer.alloc(50_000, 'noise') }, 'is not audio'],
      [{ name: 'list.mp3', data: `ffconcat version 1.0\nfile '${real}'\n` }, 'is not audio'],
      [
        {
          name: 'list.m3u8',
          data: `#EXTM3U\n#EXT-X-TARGETDURATION:3\n#EXTINF:3,\n${real}\n#EXT-X-ENDLIST\n`,
        },
        'is not audio',
      ],
      ...['a.mp3', 'a.flac', 'a.m4a'].map((name) => [cut(name), 'is damaged']),
      [toneFile('long.flac', { seconds: 70, sampleRate: 8000 }), 'the limit is 1 minute'],
      [{ name: 'large.wav', size: 101 * 2 ** 20 }, 'the limit is 100 MB'],
      [toneFile('a.flac', { tags: { artist: 'A', title: 'x'.repeat(501) } }), 'at most 500 characters'],
      [{ ...SAMPLE_OPUS, fault: 'expired' }, 'its link has expired'],
    ];
    for (const [file, cause] of cases) {
      const reply = await uploadFile(admin, file);
      expect.soft([reply.text, reply.buttons]).toEqual([expect.stringContaining(cause), []]);
    }
    expect([await tracksIn(guild), await storedIn(guild)]).toEqual([[], 0]);
  });

  it.each([
    ['MAX_UPLOADS_MB_PER_SERVER', "this server's uploads have a limit of 1 MB"],
    ['MAX_UPLOADS_MB', 'the uploads of all servers have a limit of 1 MB'],
  ])('stops at %s, and is off at 0', async (setting, cause) => {
    const { admin, guild } = await plainServer();
    await Promise.all([app.restartWorker({ [setting]: '1' }), app.restartBot({ [setting]: '0' })]);
    onTestFinished(() => app.restartWorker());
    expect(await textOf(admin.run('upload', { file: SAMPLE_OPUS }))).toContain('Uploads are turned off');
    await app.restartBot();
    expect(
      (await uploadFile(admin, toneFile('A - Big.mp3', { seconds: 150, sampleRate: 8000 }))).text,
    ).toContain(cause);
    expect([await tracksIn(guild), await storedIn(guild)]).toEqual([[], 0]);
  });

  it('is played and sought by a bot without ffmpeg, whose worker takes only Ogg Opus', async () => {
    const { admin, ann, ear } = await plainServer();
    await uploadFile(admin, toneFile('A - Rising.flac', { ...risingTone['rising.flac'], seconds: 60 }));
    const none = { FFMPEG_PATH: '/no/such/ffmpeg' };
    await Promise.all([app.restartBot(none), app.restartWorker(none)]);
    onTestFinished(() => Promise.all([app.restartBot(), app.restartWorker()]));
    expect(await textOf(ann.run('play', { what: 'Rising' }))).not.toContain('ffmpeg');
    await ann.run('player seek', { to: '50' });
    await vi.waitFor(() => expect(secondOf(pitches(ear).at(-1))).toBe(50), 20_000);
    expect((await uploadFile(admin, tide())).text).toContain('all other audio needs ffmpeg');
    expect(
      (await uploadFile(admin, { ...SAMPLE_OPUS, data: SAMPLE_OPUS.data.subarray(0, -5000) })).text,
    ).toContain('is damaged');
    expect((await uploadFile(admin, SAMPLE_OPUS)).text).toContain('Uploaded Lullaby by Johannes Brahms');
  });

  it('outlives an import and a scan that replace, and their undo', async () => {
    const rows = Array.from({ length: 60 }, (_, n) => ['Old', `Song ${n}`]);
    const { admin, guild, ann, ear } = await listeningServer(rows);
    await uploadFile(admin, tide());
    await uploadFile(admin, toneFile('Sine - Alpha.wav', { hz: 700 }));
    const uploaded = async () =>
      (await tracksIn(guild)).filter(({ audio }) => audio).map(({ id, audio }) => [id, audio]);
    const before = await uploaded();
    const steps = [
      () => admin.run('catalog import', { file: csvFile([['New', 'Song']]), mode: 'replace' }),
      () => admin.run('catalog scan', { mode: 'replace' }),
      ...Array(3).fill(() => admin.run('catalog undo')),
      () => admin.run('catalog scan'),
    ];
    const sizes = [];
    for (const step of steps) {
      await (await step()).until(ENDED);
      sizes.push((await tracksIn(guild)).length);
      expect(await uploaded()).toEqual(before);
    }
    expect([before.length, sizes]).toEqual([2, [3, 2, 3, 62, 2, 2]]);
    await ann.run('play', { what: 'Alpha' });
    await ear.hears(700);
  });

  it('keeps its audio when its track goes, and can be put back or uploaded again', async () => {
    const { admin, guild } = await plainServer();
    await uploadFile(admin, SAMPLE_OPUS);
    const before = await tracksIn(guild);
    expect(await textOf(admin.run('catalog remove', { track: 'Lullaby' }))).toContain(
      'uploaded audio is kept',
    );
    const question = await (await admin.run('catalog uploads')).click('Put back or delete');
    expect((await question.click(/Put it back/)).text).toContain('plays again');
    expect(await tracksIn(guild)).toEqual(before);
    await (await admin.run('catalog clear')).until(ENDED);
    await uploadFile(admin, SAMPLE_OPUS);
    expect([await tracksIn(guild), await storedIn(guild)]).toEqual([before, 1]);
  });

  it('is deleted by its uploader only after a question, and playlists keep their entries', async () => {
    const { ann, bob, guild } = await plainServer([['Nora Vale', 'Glass Tide']], 'everyone');
    const silent = await tracksIn(guild);
    await (await uploadFile(ann, tide())).click('Add to playlist');
    expect(labelsOf(await bob.run('tracks info', { track: 'Glass Tide' }))).not.toContain('Delete upload');
    const question = await (await ann.run('tracks info', { track: 'Glass Tide' })).click('Delete upload');
    expect([question.text, question.buttons[0].style]).toEqual([
      expect.stringContaining('cannot be undone'),
      DANGER,
    ]);
    expect(await storedIn(guild)).toBe(1);
    await ann.run('play', { what: 'Glass Tide' });
    await ann.run('pause');
    await question.click('Delete the audio');
    await cardOf(guild, /The queue has ended/);
    expect([await tracksIn(guild), await storedIn(guild)]).toEqual([silent, 0]);
    expect(await titlesIn(ann, (await app.store.playlists.ownedBy(ann.id))[0].id)).toEqual(['Glass Tide']);
  });

  it('is in the account export, stays without a name after erasure, and goes with its server', async () => {
    const { admin, ann, guild } = await plainServer([], 'everyone');
    await uploadFile(ann, SAMPLE_OPUS);
    expect((await (await ann.run('account show')).click('Uploads')).text).toContain('Lullaby');
    const { uploads } = JSON.parse((await ann.run('account export')).files[0].data);
    expect(uploads).toMatchObject([{ guildId: guild.id, track: { title: 'Lullaby' } }]);
    await (await ann.run('account delete')).click('Delete everything');
    expect(await textOf(admin.run('catalog uploads'))).toMatch(/Lullaby.*a former member/s);
    const [{ id }] = await app.store.uploads.of(guild.id);
    for (const { forgetGuild } of app.store.ends) await forgetGuild?.(guild.id);
    const { store } = app;
    expect([
      await store.uploads.of(guild.id),
      await store.uploads.hasAudio(id),
      await store.guilds.byId(guild.id),
    ]).toEqual([[], false, null]);
  });

  it.each([
    ['is finished by the next', false, /Uploaded Lullaby/, 1],
    ['leaves nothing once it is cancelled', true, /cancelled\./, 0],
  ])('whose worker is killed %s', async (_, cancels, text, count) => {
    const { ann, guild } = await plainServer([], 'everyone');
    await without(app, 'Worker');
    const proxy = await proxyFor(app);
    proxy.stall(isCommit);
    const worker = await startRole(app, 'worker', proxy.variables);
    const reply = await ann.run('upload', { file: SAMPLE_OPUS });
    await proxy.untilStalled();
    await worker.stop('SIGKILL');
    expect(await app.store.uploads.of(guild.id)).toHaveLength(1);
    if (cancels) await reply.click('Cancel');
    await expireLease(app, guild);
    await app.restartWorker();
    await reply.until(text, { timeout: 45_000 });
    expect([(await tracksIn(guild)).length, await storedIn(guild)]).toEqual([count, count]);
  });

  it('is suggested first and marked, also in a catalogue full of its namesakes', async () => {
    const rows = Array.from({ length: 1500 }, (_, n) => ['Old', `Tide ${n}`, 'Folk']);
    const { admin, ann } = await plainServer(rows);
    expect(labelsOf(await ann.run('tracks genre', { genre: 'Folk' }))).not.toContain('Play');
    await uploadFile(admin, tide());
    const marked = 'Glass Tide — Nora Vale (0:03) ▶';
    expect(await textOf(ann.run('tracks search', { query: 'glass' }))).toContain('▶ plays here');
    for (const typed of ['', 'tide'])
      expect(namesOf(await ann.suggest('play', 'what', typed))[0]).toBe(marked);
    expect(namesOf(await ann.suggest('playlist add', 'track', 'glass'))).toEqual([marked]);
    expect(labelsOf(await ann.run('tracks genre', { genre: 'Folk' }))).not.toContain('Play');
    expect(await textOf(ann.run('play', { what: marked }))).toContain('Playing Glass Tide');
  });

  it('is among the ways that /play offers in a server with nothing to play', async () => {
    const { admin, bob, guild } = await plainServer([['Nora Vale', 'Glass Tide']]);
    expect(labelsOf(await admin.run('play', { what: 'zzzzqq' }))).toEqual(['Upload a song']);
    const asked = await bob.run('play', { what: 'Glass Tide' });
    expect(labelsOf(asked)).toEqual(['Listen', 'Ask the curators']);
    const ways = await (await asked.click('Ask the curators')).click('Get music', { as: admin });
    const form = await formOf(ways.click('Upload a song'), 'Upload');
    await (await form.submit({ files: [await tide()] })).until('had without audio');
    expect(await textOf(admin.run('catalog wanted'))).toContain('Nothing is wanted');
    expect(await app.store.wanted.of(guild.id)).toEqual([]);
  });

  it('plays in no more servers than MAX_PLAYERS', async () => {
    await app.restartBot({ MAX_PLAYERS: '1' });
    onTestFinished(() => app.restartBot());
    const servers = [await plainServer(), await plainServer()];
    for (const { admin } of servers) await uploadFile(admin, SAMPLE_OPUS);
    const [first, second] = servers;
    await first.ann.run('play', { what: 'Lullaby' });
    await cardOf(first.guild, /Lullaby/);
    expect(await textOf(second.ann.run('play', { what: 'Lullaby' }))).toContain(
      'playing in 1 other server, which is its limit',
    );
    expect([second.guild.botVoice, second.guild.channelMessages]).toEqual([null, []]);
    await first.ann.run('stop');
    expect(await textOf(second.ann.run('play', { what: 'Lullaby' }))).toContain('Playing Lullaby');
  });
});
