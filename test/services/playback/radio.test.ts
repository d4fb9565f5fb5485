import { randomUUID } from 'node:crypto';
import { afterAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { useApp } from '../../support/app.ts';
import { csvFile, importFile, serverWith } from '../../support/catalog.ts';
import { cardOf, hearsNext, pitches, risingTone, secondOf } from '../../support/playback/playback.ts';
import { listeningIn, toneFile } from '../../support/playback/uploads.ts';
import {
  directoryRoutes,
  redirectTo,
  sendFile,
  sendText,
  startIcecast,
  startWebServer,
} from '../../support/playback/web.ts';
import { ffmpeg, icecast, lacks } from '../../support/programs.ts';
import { formOf, namesOf, rowsOf, textOf } from '../../support/replies.ts';

describe.skipIf(lacks({ ffmpeg, icecast }, 'web audio'))('web audio', async () => {
  if (!ffmpeg || !icecast) return it.skip('needs its programs');
  const [radio, web, unlisted, directory] = await Promise.all([
    startIcecast(),
    ...[1, 2, 3].map(() => startWebServer()),
  ]);
  const app = useApp({
    WEB_AUDIO: 'true',
    WEB_AUDIO_HOSTS: `${radio.host},${web.host}`,
    RADIO_DIRECTORY_URL: directory.url,
  });
  afterAll(() => {
    for (const server of [radio, web, unlisted, directory]) server.close();
    expect(unlisted.requests).toEqual([]);
  });

  /** Its catalogue has a track for each of these links, by title. */
  async function serverLinking(links = {}) {
    const server = listeningIn(await serverWith(app));
    onTestFinished(() => void (server.guild.botVoice && server.guild.kickBot()));
    const rows = Object.entries(links).map(([title, link]) => ['Web', title, link]);
    if (rows.length > 0) await importFile(server.admin, csvFile(rows, ['artist', 'track', 'music_file']));
    return server;
  }

  async function served(name, tone, options = {}) {
    web.routes[`/${name}`] = sendFile((await toneFile(name, tone)).data, options);
    return `${web.url}/${name}`;
  }
  const requestsFor = (name) => web.requests.filter(({ path }) => path === `/${name}`);

  async function broadcast(format, hz, options = []) {
    const mount = `${randomUUID()}.${format}`;
    const stream = await radio.broadcast(mount, hz, options);
    onTestFinished(() => void stream.stop());
    return { ...stream, mount };
  }

  async function tunedIn(links = {}) {
    const [server, stream] = await Promise.all([serverLinking(links), broadcast('mp3', 400)]);
    await server.admin.run('radio add', { station: stream.url, name: 'Sine FM' });
    await server.ann.run('radio play', { station: 'sine' });
    await server.ear.hears(400, 0.3);
    return { ...server, stream };
  }
  const expectListeners = (stream, count) => expect.poll(stream.listeners, { timeout: 20_000 }).toBe(count);

  describe('a linked file', () => {
    it.each([
      ['rising.flac', true],
      ['rising.m4a', true],
      ['rising.mp3', false],
    ])('%s plays and is sought, where ranges are answered: %s', async (name, ranges) => {
      const { ann, ear } = await serverLinking({
        Rising: await served(name, risingTone['rising.flac'], { ranges }),
      });
      await ann.run('play', { what: 'Rising' });
      await ear.hears(200);
      await ann.run('player seek', { to: '1:30' });
      await vi.waitFor(() => expect(pitches(ear).map(secondOf)).toContain(90), 20_000);
      const jumps = requestsFor(name).filter(({ headers }) => /=[1-9]/.test(headers.range ?? ''));
      expect(jumps.length > 0).toBe(ranges);
    });

    it('is asked what it is, if its address has no extension', async () => {
      const { data } = await toneFile('a.mp3', { hz: 700 });
      web.routes['/download'] = sendText('audio/mpeg', data);
      web.routes['/about'] = sendText('text/html', '<html></html>');
      const { ann, ear } = await serverLinking({
        File: `${web.url}/download?id=1`,
        Page: `${web.url}/about`,
      });
      expect(await textOf(ann.run('play', { what: 'Page' }))).toContain('has no audio');
      await ann.run('play', { what: 'File' });
      await ear.hears(700);
    });

    it('is passed over, with the reason, if it is a page, gone, too large or behind a private address', async () => {
      web.routes['/page.mp3'] = sendText('text/html', '<html></html>');
      web.routes['/away.mp3'] = redirectTo(`http://localhost:${unlisted.port}/a.mp3`);
      web.routes['/huge.mp3'] = (response) =>
        response.writeHead(200, { 'content-length': 2 ** 30 }).write('x');
      const reasons = {
        page: 'a web page',
        away: 'a private network',
        gone: 'status 404',
        huge: 'limit of 500 MB',
      };
      const { ann, guild } = await serverLinking(
        Object.fromEntries(Object.keys(reasons).map((name) => [name, `${web.url}/${name}.mp3`])),
      );
      for (const [what, reason] of Object.entries(reasons)) {
        await ann.run('play', { what });
        await cardOf(guild, new RegExp(`Passed over ${what} by Web.*${reason}`));
      }
    });

    it("is never opened from a member's playlist, or after an upload for that entry", async () => {
      const link = await served('own.mp3', {});
      const { ann, admin } = await serverLinking();
      await ann.run('playlist create', { name: 'Mine' });
      await ann.run('playlist add', { track: `Me - Own ${link}` });
      expect(await textOf(ann.run('play', { what: 'Mine' }))).toContain('has no audio');
      expect(await textOf(ann.run('play', { what: link }))).not.toContain('Playing');
      expect(await textOf(ann.run('radio add', { station: link }))).toContain('Only curators');
      expect(await textOf(ann.run('radio play', { station: link }))).toContain('no stations yet');
      const form = await formOf((await admin.run('catalog wanted')).click('Upload'), 'Upload');
      await (await form.submit({ files: [await toneFile('a.mp3')] })).until('Uploaded Own by Me');
      expect((await admin.run('tracks info', { track: 'Own' })).links).not.toContain(link);
      expect(requestsFor('own.mp3')).toEqual([]);
    });
  });

  describe('a station', () => {
    it.each([
      ['mp3', 'a.pls', (url) => `[playlist]\nNumberOfEntries=1\nFile1=${url}\n`],
      ['aac', 'a.m3u', (url) => `#EXTM3U\n#EXTINF:-1,FM\n${url}\n`],
      ['ogg', 'bare.m3u', (url) => url],
    ])('in %s plays from behind %s, under its own name', async (format, list, textFor) => {
      const [{ admin, ann, ear }, { url }] = await Promise.all([
        serverLinking(),
        broadcast(format, 500, ['-ice_name', '*Sine* FM']),
      ]);
      web.routes[`/${list}`] = sendText('text/plain', textFor(url));
      expect(await textOf(admin.run('radio add', { station: `${web.url}/${list}` }))).toBe(
        'Added the station *Sine* FM.',
      );
      await (await ann.run('radio list')).click('Play');
      await ear.hears(500, 0.5);
    });

    it('is refused when it is added, if it gives no audio', async () => {
      web.routes['/hls.m3u8'] = sendText('application/vnd.apple.mpegurl', '#EXTM3U\n#EXT-X-VERSION:3\na.ts');
      web.routes['/junk'] = sendText('audio/mpeg', 'junk '.repeat(10_000));
      const { admin, guild } = await serverLinking();
      const reasons = {
        [`${web.url}/hls.m3u8`]: 'sends HLS',
        [`${web.url}/junk`]: 'gives no audio',
        [`${radio.url}/none.mp3`]: 'status 404',
        [`${unlisted.url}/live`]: 'WEB_AUDIO_HOSTS',
        'file:///etc/hosts': 'Only http and https',
        'http://': 'not a valid one',
      };
      for (const [station, reason] of Object.entries(reasons))
        expect(await textOf(admin.run('radio add', { station }))).toContain(reason);
      expect(await app.store.stations.of(guild.id)).toEqual([]);
    });

    it('shows its song in the right letters and as text, and a button adds that song', async () => {
      const { stream, guild, bob } = await tunedIn();
      for (const song of ["Björk - It's Oh So Quiet", '@everyone **loud**', '宇多田ヒカル - 光']) {
        await stream.setTitle(song);
        const card = await cardOf(guild, new RegExp(`Sine FM\n${song.replaceAll('*', '\\*')}\n`));
        expect(card.pinged).toEqual([]);
      }
      const added = await (await cardOf(guild)).click('Add to my playlist', { as: bob });
      expect(added.text).toContain('Added 光 by 宇多田ヒカル');
    });

    it('shows the song in the comments of an Ogg stream', async () => {
      const tags = ['-metadata', 'artist=Sigur Rós', '-metadata', 'title=Hoppípolla'];
      const [{ admin, ann, guild }, { url }] = await Promise.all([
        serverLinking(),
        broadcast('ogg', 500, tags),
      ]);
      await (await admin.run('radio add', { station: url })).click('Play', { as: ann });
      await cardOf(guild, /Sigur Rós - Hoppípolla/);
    });

    it('is hung up on by a pause, an empty channel and /stop, and is live again afterwards', async () => {
      const { stream, ann, channel, ear } = await tunedIn();
      expect(await textOf(ann.run('player seek', { to: '10' }))).toContain('A station is live');
      await ann.run('pause');
      await expectListeners(stream, 0);
      stream.stop();
      const changed = await vi.waitFor(async () => {
        expect(await stream.listeners()).toBeNaN();
        return radio.broadcast(stream.mount, 600);
      }, 20_000);
      onTestFinished(() => void changed.stop());
      ear.clear();
      await ann.run('resume');
      await ear.hears(600, 0.3);
      expect(pitches(ear)).toEqual([600]);
      ann.leaveVoice();
      await expectListeners(stream, 0);
      await ann.joinVoice(channel).hears(600, 0.3);
      await ann.run('stop');
      await expectListeners(stream, 0);
    });

    it('reconnects after its stream has dropped, and after a restart of the bot', async () => {
      const { stream, guild, ear } = await tunedIn();
      stream.stop();
      await cardOf(guild, /the station is out of reach/);
      const back = await radio.broadcast(stream.mount, 600);
      onTestFinished(() => void back.stop());
      await ear.hears(600, 0.3, { timeout: 30_000 });
      await app.restartBot();
      await hearsNext(ear, 600);
    });

    it('gives way to requests, and then returns', async () => {
      const { stream, bob, ann, channel, ear } = await tunedIn({
        One: await served('one.mp3', { hz: 700, seconds: 2 }),
        Two: await served('two.mp3', { hz: 800, seconds: 60 }),
      });
      bob.joinVoice(channel);
      expect(await textOf(bob.run('play', { what: 'One', when: 'now' }))).toContain('Playing One');
      await bob.run('play', { what: 'Two' });
      await ear.hears(800);
      await expectListeners(stream, 0);
      expect(rowsOf(await ann.run('queue show'))).toEqual(['Sine FM']);
      expect(await textOf(ann.run('queue save', { name: 'Kept' }))).toContain('Saved 1 track');
      await bob.run('skip');
      await vi.waitFor(() => expect(pitches(ear)).toEqual([400, 700, 800, 400]), 20_000);
    });

    it("is found by /play, and takes another member's place only by a vote", async () => {
      const [{ admin, ann, bob, channel, ear }, other] = await Promise.all([
        tunedIn(),
        broadcast('mp3', 600),
      ]);
      await admin.run('radio add', { station: other.url, name: 'Sine FM' });
      bob.joinVoice(channel);
      const choices = await bob.suggest('play', 'what', 'sine');
      expect(namesOf(choices)).toEqual(['Station: Sine FM ▶', 'Station: Sine FM (2) ▶']);
      expect(await textOf(bob.run('play', { what: choices[1].name }))).toContain(
        '1 of 2 votes to change the station',
      );
      await ann.run('radio play', { station: (await ann.suggest('radio play', 'station', ''))[1].name });
      await ear.hears(600, 0.3);
      expect(rowsOf(await ann.run('queue show'))).toEqual([]);
    });

    it('is picked from the directory, and works while that is down', async () => {
      const [{ admin, ann, ear, guild }, { url }] = await Promise.all([
        serverLinking(),
        broadcast('mp3', 500),
      ]);
      const entry = (name, more) => ({
        stationuuid: randomUUID(),
        name,
        url: `${web.url}/old`,
        url_resolved: url,
        countrycode: 'DE',
        codec: 'MP3',
        bitrate: 128,
        hls: 0,
        ...more,
      });
      const stations = [
        entry(' Jazz\n<@1> '),
        entry('Jazz, listed twice'),
        entry('Jazz in HLS', { hls: 1, url_resolved: `${web.url}/hls` }),
        entry('Jazz inside', { url_resolved: `${unlisted.url}/live`, bitrate: null }),
        { name: 'Jazz without an id' },
      ];
      Object.assign(directory.routes, directoryRoutes(stations));
      expect([await ann.suggest('radio add', 'station', 'jazz'), directory.requests]).toEqual([[], []]);
      const [good, inside, ...rest] = await admin.suggest('radio add', 'station', 'jazz');
      expect([good.name, inside.name, rest]).toEqual([
        'Jazz <@1> · DE · MP3 · 128 kbit/s',
        'Jazz inside · DE · MP3',
        [],
      ]);
      expect(directory.requests).toMatchObject([
        {
          query: { name: 'jazz', limit: '50', hidebroken: 'true' },
          headers: { 'user-agent': expect.stringMatching(/^playlist-bot\/\d/) },
        },
      ]);
      expect(await textOf(admin.run('radio add', { station: inside.name }))).toContain('a private network');
      await app.restartBot();
      const added = await admin.run('radio add', { station: good.value });
      expect(added.text).toBe('Added the station Jazz <@1>.');
      await added.click('Play', { as: ann });
      await expect.poll(() => directory.requests.at(-1).path).toBe(`/json/url/${good.value}`);
      await ann.run('stop');

      for (const path of Object.keys(directory.routes)) delete directory.routes[path];
      expect(await textOf(admin.run('radio add', { station: 'rock' }))).toContain(
        'directory of stations is not answering',
      );
      await ann.run('radio play', { station: 'jazz' });
      await hearsNext(ear, 500);
      await cardOf(guild, /Jazz <@1>/);
    });

    it('is added through a form, added once, and removed with an undo', async () => {
      const [{ admin, ann, ear }, { url }] = await Promise.all([
        serverLinking(),
        broadcast('mp3', 500, ['-ice_name', 'FM']),
      ]);
      const form = await formOf(
        (await admin.run('play', { what: 'any' })).click('Add a station'),
        'Add a station',
      );
      await form.submit({ station: url });
      expect(await textOf(admin.run('radio add', { station: url }))).toContain('already has that station');
      await ann.run('radio play', { station: 'FM' });
      await ear.hears(500);
      const removed = await admin.run('radio remove', { station: 'FM' });
      await ear.silence();
      expect(await textOf(ann.run('radio list'))).toContain('no stations yet');
      await removed.click('Undo');
      expect(rowsOf(await ann.run('radio list'))).toEqual(['FM']);
      expect(await textOf((await serverLinking()).ann.run('radio list'))).toContain('no stations yet');
    });
  });

  it('asks nothing while WEB_AUDIO is off', async () => {
    const { admin, ann } = await serverLinking({ Off: await served('off.mp3', {}) });
    await app.restartBot({ WEB_AUDIO: '' });
    directory.requests.length = 0;
    expect(await textOf(ann.run('play', { what: 'Off' }))).toContain('has no audio');
    for (const station of [`${web.url}/off.mp3`, 'jazz'])
      expect(await textOf(admin.run('radio add', { station }))).toContain('WEB_AUDIO=true');
    expect(await admin.suggest('radio add', 'station', 'jazz')).toEqual([]);
    expect([requestsFor('off.mp3'), directory.requests]).toEqual([[], []]);
  });
});
