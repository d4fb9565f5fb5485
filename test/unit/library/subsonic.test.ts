import { execFile } from 'node:child_process';
import { hash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { inspect, promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { SubsonicClient } from '../../../src/library/subsonic/client.ts';
import { openSubsonic } from '../../../src/library/subsonic/subsonic.ts';
import { Refusal } from '../../../src/support/errors.ts';
import { packagePath } from '../../../src/support/package.ts';
import { parseSettings } from '../../../src/support/settings.ts';
import { readingsOf, writeSilence } from '../../support/playback/music-folder.ts';
import {
  mockSubsonic,
  PASSWORD_FORMS,
  SUBSONIC_PASSWORD,
  startSupysonic,
} from '../../support/playback/subsonic.ts';
import { writeTone } from '../../support/playback/tone-files.ts';
import { ffmpeg, lacks, supysonic } from '../../support/programs.ts';

async function expectRefusal(promise, reason) {
  const error = await promise.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Refusal);
  expect(error.message).toContain(reason);
  expect(inspect(error)).not.toMatch(PASSWORD_FORMS);
}

describe.skipIf(lacks({ ffmpeg, supysonic }, 'a real Subsonic server'))('supysonic', () => {
  let folder, server, library, songs;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'playlist-bot-test-'));
    const tags = { artist: 'Zoë', title: 'Tide', album: 'Étés', genre: 'Folk', date: 2019, track: 3 };
    await writeTone(join(folder, 'a.m4a'), { seconds: 20, tags });
    await writeTone(join(folder, 'b.flac'), {
      tags: { ...tags, REPLAYGAIN_TRACK_GAIN: '-4 dB' },
      cover: packagePath('docs/playground.png'),
    });
    writeSilence(join(folder, 'Ida/Lamps/01 Salt.wav'));
    server = await startSupysonic(folder);
    library = openSubsonic(parseSettings(server.variables));
    songs = await readingsOf(library);
  });
  afterAll(async () => {
    await server?.stop();
    rmSync(folder, { recursive: true });
  });

  async function open(path) {
    const opened = await library.open(songs[path].audio);
    onTestFinished(() => opened.close());
    return opened;
  }

  it('lists its songs, though it takes no token', () => {
    expect(Object.keys(songs)).toHaveLength(3);
    expect(songs['a.m4a'].tags).toMatchObject({
      artist: 'Zoë',
      album: 'Étés',
      genres: ['Folk'],
      year: 2019,
      trackNumber: 3,
      seconds: 20,
    });
    expect(songs['Ida/Lamps/01 Salt.wav'].tags).toEqual({ seconds: 100 });
  });

  it('lets ffmpeg seek in an m4a whose index is last, at an address without the login', async () => {
    const { input } = await open('a.m4a');
    expect(input).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}$/);
    const args = ['-ss', '15', '-i', input, '-ac', '1', '-ar', '8000', '-f', 'u8', '-'];
    const { stdout } = await promisify(execFile)(ffmpeg, args, { encoding: 'buffer' });
    expect(stdout.length / 8000).toBeCloseTo(5, 1);
  });

  it('relays ranges of that one song, until it is closed', async () => {
    const opened = await open('b.flac');
    const file = readFileSync(join(folder, 'b.flac'));
    const part = await fetch(opened.input, { headers: { range: 'bytes=4-9' } });
    expect([part.status, Buffer.from(await part.arrayBuffer())]).toEqual([206, file.subarray(4, 10)]);
    expect((await buffer(await opened.read())).equals(file)).toBe(true);
    for (const other of [`${opened.input}?id=1`, new URL('/', opened.input)])
      expect((await fetch(other)).status).toBe(404);
    const unread = await opened.read();
    opened.close();
    expect(unread.destroyed).toBe(true);
    await expect(fetch(opened.input)).rejects.toThrow();
  });

  it("gives a song's gain and cover", async () => {
    expect([(await open('b.flac')).gains.trackDb, (await open('a.m4a')).gains]).toEqual([-4, null]);
    expect(await library.cover(songs['b.flac'].audio)).toMatchObject({ extension: 'png' });
    expect(await library.cover(songs['a.m4a'].audio)).toBeNull();
  });

  it('refuses a song that has gone, a wrong login and a wrong address', async () => {
    await expectRefusal(library.open('subsonic:00000000-0000-4000-8000-000000000000'), 'no longer has it');
    const checkWith = (changes) => openSubsonic(parseSettings({ ...server.variables, ...changes })).check();
    await expectRefusal(checkWith({ SUBSONIC_USERNAME: 'nobody' }), 'refused the login');
    await expectRefusal(checkWith({ SUBSONIC_URL: `${server.variables.SUBSONIC_URL}/app` }), 'HTTP 404');
  });
});

describe('the ways of other servers', () => {
  const failed = (code, message = '') => ({ status: 'failed', error: { code, message } });

  async function serve(answer) {
    const server = await mockSubsonic(answer);
    return { ...server, library: openSubsonic(parseSettings(server.variables)) };
  }

  it('says why a server may list nothing', async () => {
    const { library } = await serve(() => ({ searchResult3: {} }));
    await expectRefusal(readingsOf(library), 'finds nothing for an empty search');
  });

  it('sends only a token where that is taken, and no password after a wrong one', async () => {
    const right = await serve(({ s, t }) => (t === hash('md5', SUBSONIC_PASSWORD + s) ? {} : failed(40)));
    await right.library.check();
    const wrong = await serve(() => failed(40));
    await expectRefusal(wrong.library.check(), 'refused the login');
    expect([...right.queries, ...wrong.queries].map(({ p }) => p)).toEqual([undefined, undefined]);
  });

  it('falls back on the password, remembers that, and repeats nothing that the server says', async () => {
    const { library, queries } = await serve(({ p, id }, request) =>
      !p ? failed(41) : id ? failed(0, request.url) : {},
    );
    await library.check();
    await expectRefusal(library.open('subsonic:1'), 'error 0');
    expect(queries.map(({ p }) => Boolean(p))).toEqual([false, false, true, true]);
  });

  it('pages through short pages under a quoted query, with the fields of OpenSubsonic', async () => {
    const all = [1, 2, 3].map((id) => ({
      id,
      title: 1990 + id,
      year: 'old',
      artists: [{ name: 'Ida' }, { name: 'Ben' }],
    }));
    const { library } = await serve(({ query, songOffset }) => ({
      searchResult3: query === '""' ? { song: all.slice(Number(songOffset)).slice(0, 2) } : {},
    }));
    expect(Object.values(await readingsOf(library))).toMatchObject(
      [1, 2, 3].map((id) => ({
        audio: `subsonic:${id}`,
        tags: { title: `199${id}`, artists: ['Ida', 'Ben'] },
      })),
    );
  });

  it('stops at a server that ignores the offset', async () => {
    const { library } = await serve(() => ({ searchResult3: { song: [{ id: '1' }] } }));
    await expectRefusal(readingsOf(library), 'the same songs twice');
  });

  it('takes an error in place of audio for no audio', async () => {
    const song = { id: '1', replayGain: { albumGain: -2 } };
    const { library } = await serve(({ format }) => (format ? failed(70) : { song }));
    const opened = await library.open('subsonic:1');
    onTestFinished(() => opened.close());
    expect([opened.gains.trackDb, (await fetch(opened.input)).status]).toEqual([-2, 502]);
    await expectRefusal(opened.read(), 'no longer has it');
  });

  it('follows a redirect within the server, and none to another', async () => {
    const other = await serve(() => ({}));
    const redirectingTo = (base) =>
      serve((_, { url }, response) =>
        url.startsWith('/moved') ? {} : void response.writeHead(302, { location: base + url }).end(),
      );
    await (await redirectingTo('/moved')).library.check();
    await expectRefusal((await redirectingTo(other.url)).library.check(), 'redirects elsewhere');
    expect(other.queries).toEqual([]);
  });

  it('gives up on a server that stalls, or is down', async () => {
    const { url, library, close } = await serve((_, __, response) => void response.write('{'));
    const client = new SubsonicClient({ url, username: 'bot', password: SUBSONIC_PASSWORD });
    await expectRefusal(client.ask('ping', {}, z.unknown(), 100), 'did not answer in time');
    close();
    await expectRefusal(library.check(), 'cannot be reached');
  });
});
