import { once } from 'node:events';
import { createServer } from 'node:net';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Library } from '../../../src/library/library.ts';
import { openSources } from '../../../src/library/registry.ts';
import { fetchGuarded } from '../../../src/library/web/client.ts';
import { PRIVATE_ADDRESS, refusalOf, WEB_AUDIO_OFF, webRulesOf } from '../../../src/library/web/guard.ts';
import { tuneIn } from '../../../src/library/web/radio.ts';
import { stationText, withOggTitles, withoutIcyBlocks } from '../../../src/library/web/titles.ts';
import { parseSettings } from '../../../src/support/settings.ts';
import { SAMPLE_OPUS } from '../../support/playback/uploads.ts';
import { redirectTo, sendText, startWebServer } from '../../support/playback/web.ts';

const OPEN = { isOpen: true, listed: [] };
const signal = new AbortController().signal;

describe('an address, judged by its text', () => {
  it.each([
    ...[
      '10.0.0.1',
      '172.16.5.4',
      '192.168.1.1',
      '127.0.0.2',
      '169.254.1.1',
      '100.64.0.1',
      '0.0.0.0',
      '224.0.0.1',
    ],
    ...[
      '0x7f.1',
      '2130706433',
      '[::1]',
      '[::]',
      '[fe80::1]',
      '[fd00::1]',
      '[::ffff:10.0.0.1]',
      '[64:ff9b::a00:1]',
    ],
  ])('is private at %s', (host) => {
    expect(refusalOf(OPEN, new URL(`http://${host}/a.mp3`))).toBe(PRIVATE_ADDRESS);
  });

  it('passes if it is public, or listed with its port', () => {
    const rules = { isOpen: true, listed: ['10.0.0.1:8000', '[fd00::1]:443'] };
    const addresses = ['http://8.8.8.8', 'https://radio.test', 'http://10.0.0.1:8000', 'https://[fd00::1]'];
    expect(addresses.map((address) => refusalOf(rules, new URL(address)))).toEqual([null, null, null, null]);
    expect(refusalOf(rules, new URL('http://10.0.0.1:8001'))).toBe(PRIVATE_ADDRESS);
    expect(refusalOf(rules, new URL('file:///etc/hosts'))).toContain('Only http and https');
  });

  it.each([
    [{}, [false, false]],
    [{ DISCORD_TOKEN: 't' }, [true, true]],
    [{ DISCORD_TOKEN: 't', DISCORD_API_URL: 'http://localhost' }, [false, false]],
    [{ DISCORD_TOKEN: 't', WEB_AUDIO: 'false' }, [false, false]],
    [{ WEB_AUDIO: 'listed' }, [false, true]],
    [{ WEB_AUDIO: 'true' }, [true, true]],
  ])('with %j, may be public and listed: %j', (variables, expected) => {
    const rules = webRulesOf(parseSettings({ WEB_AUDIO_HOSTS: 'Radio.lan:80', ...variables }));
    const refusals = ['http://radio.test', 'http://radio.lan'].map((address) =>
      refusalOf(rules, new URL(address)),
    );
    expect(refusals).toEqual(expected.map((passes) => (passes ? null : WEB_AUDIO_OFF)));
  });

  it('needs a port to be listed', () => {
    expect(() => parseSettings({ WEB_AUDIO_HOSTS: 'radio.lan' })).toThrow('must be host:port pairs');
  });

  it.each([
    ['https://music.test/a/Tide.MP3?key=1', true],
    ['http://music.test/Tide.flac', true],
    ['https://music.test/tide', false],
    ['https://www.youtube.com/watch?v=aB_3-xYz012', false],
    ['https://soundcloud.com/vale/tide.mp3', false],
    ['https://p.scdn.co/mp3-preview/abc.mp3', false],
    ['https://audio-ssl.itunes.apple.com/itunes-assets/x.plus.aac.p.m4a', false],
    ['https://cdns-preview-d.dzcdn.net/stream/c-1.mp3', false],
    ['http://192.168.1.1/Tide.mp3', false],
  ])("%s is a catalogue track's audio: %s, and never a member's", (musicFile, isAudio) => {
    const library = new Library(openSources(parseSettings({ WEB_AUDIO: 'true' })), '1');
    expect(library.audioOf({ audio: null, musicFile })).toBe(isAudio ? `web:${musicFile}` : null);
    expect(library.audioOfOwnTrack({ musicFile })).toBeNull();
  });
});

/** One server that is listed, and one that is not and must hear nothing. */
async function twoServers() {
  const [listed, other] = await Promise.all([startWebServer(), startWebServer()]);
  onTestFinished(() => {
    for (const server of [listed, other]) server.close();
    expect(other.requests).toEqual([]);
  });
  const rules = { isOpen: true, listed: [listed.host] };
  const tune = (path) => tuneIn(rules, listed.url + path, { signal, onSong() {} });
  return { listed, other, rules, tune, byName: `http://localhost:${other.port}/live` };
}

describe('the guarded client', () => {
  it('refuses loopback by number and by name, also after a redirect and inside a list', async () => {
    const { listed, other, rules, tune, byName } = await twoServers();
    for (const target of [`${other.url}/live`, byName, byName.replace('http', 'https')]) {
      listed.routes['/go'] = redirectTo(target);
      listed.routes['/a.pls'] = sendText('text/plain', `[playlist]\nFile1=${target}\n`);
      listed.routes['/a.m3u'] = sendText('audio/x-mpegurl', `${target}\n`);
      await expect(fetchGuarded(rules, target, { signal })).rejects.toThrow(PRIVATE_ADDRESS);
      for (const path of ['/go', '/a.pls', '/a.m3u'])
        await expect(tune(path)).rejects.toThrow(PRIVATE_ADDRESS);
    }
  });

  it.each([
    ['a loop of redirects', redirectTo('/a'), 'redirects more than 5 times', 6],
    ['a list that names itself', sendText('audio/x-mpegurl', '/a\n/a\n'), 'names no stream', 6],
    ['a list of local files', sendText('audio/x-mpegurl', 'file:///etc/hosts\n'), 'Only http and https', 1],
    ['an endless list', sendText('audio/x-scpls', '#'.repeat(70_000)), 'too long', 1],
    ['HLS', sendText('text/plain', '#EXTM3U\n#EXT-X-VERSION:3\na.ts\n'), 'sends HLS', 1],
    ['a page', sendText('text/html', '<html></html>'), 'a web page', 1],
    ['an error', (response) => response.writeHead(503).end(), 'status 503', 1],
    ['a dropped connection', (response) => response.destroy(), 'cannot be reached', 1],
  ])('gives up on %s', async (_, handler, reason, requests) => {
    const { listed, tune } = await twoServers();
    listed.routes['/a'] = handler;
    await expect(tune('/a')).rejects.toThrow(reason);
    expect(listed.requests).toHaveLength(requests);
  });

  it("takes a list's next stream when the first is down", async () => {
    const { listed, tune } = await twoServers();
    listed.routes['/a.pls'] = sendText('text/html', `[playlist]\r\nFile1=${listed.url}/down\r\nFile2=up\r\n`);
    listed.routes['/up'] = sendText('audio/mpeg', 'sound');
    expect(`${await buffer((await tune('/a.pls')).bytes)}`).toBe('sound');
  });

  it('understands an old Shoutcast server', async () => {
    const block = "StreamTitle='It's Here';".padEnd(32, '\0');
    const answer = `CY 200 OK\r\nicy-name:Caf\xe9 FM\r\nicy-metaint:3\r\n\r\nsou\x02${block}nd`;
    const server = createServer((socket) =>
      socket.once('data', () => socket.write('I', () => setTimeout(() => socket.end(answer, 'latin1'), 20))),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const [host, songs] = [`127.0.0.1:${server.address().port}`, []];
    const listener = { signal, onSong: (song) => songs.push(song) };
    const { name, bytes } = await tuneIn({ isOpen: false, listed: [host] }, `http://${host}`, listener);
    expect([name, `${await buffer(bytes)}`, songs]).toEqual(['Café FM', 'sound', ["It's Here"]]);
  });
});

describe("a station's titles", () => {
  it.each([
    ['Björk - Jóga', Buffer.from('Björk - Jóga', 'latin1')],
    ['Björk - Jóga', Buffer.from('Björk - Jóga')],
    ['Björk - Jóga', Buffer.from(Buffer.from('Björk - Jóga').toString('latin1'))],
    ['Sigur Rós - Hoppípolla', Buffer.from('Sigur Rós - Hoppípolla', 'latin1')],
    ['Кино - Группа крови', iconv.encode('Кино - Группа крови', 'windows-1251')],
    ['宇多田 & Co', Buffer.from('&#23431;&#22810;&#x7530; &amp; Co')],
    ['A B &#9999999;', Buffer.from('A\n\x1b[31mB &#9999999;')],
  ])('reads %s', (expected, bytes) => {
    expect(stationText(bytes)).toBe(expected);
  });

  async function heard(split, stream, cuts) {
    const ends = [0, ...cuts.toSorted((a, b) => a - b), stream.length];
    const chunks = ends.slice(1).map((end, at) => stream.subarray(ends[at], end));
    const songs = [];
    return [await buffer(split(chunks, (song) => songs.push(song))), songs];
  }
  const anyCuts = (stream, check) =>
    fc.assert(fc.asyncProperty(fc.array(fc.nat(stream.length), { maxLength: 30 }), check), {
      seed: 1,
      numRuns: 50,
    });

  it('come out of ICY blocks, wherever the stream is cut', () => {
    const block = (text) => `\x03${text.padEnd(48, '\0')}`;
    const named = block("StreamTitle='Rock'n';Roll';StreamUrl='x';");
    const stream = Buffer.from(`ab${named}cd\0ef${named}gh${block("StreamTitle='';")}i`, 'latin1');
    const split = (chunks, onSong) => withoutIcyBlocks(chunks, 2, onSong);
    return anyCuts(stream, async (cuts) => {
      expect(await heard(split, stream, cuts)).toEqual([Buffer.from('abcdefghi'), ["Rock'n';Roll", '']]);
    });
  });

  it('come out of chained Ogg, wherever the stream is cut', () => {
    const stream = Buffer.concat([SAMPLE_OPUS.data, SAMPLE_OPUS.data]);
    return anyCuts(stream, async (cuts) => {
      const [bytes, songs] = await heard(withOggTitles, stream, cuts);
      expect([bytes.equals(stream), songs]).toEqual([true, Array(2).fill('Johannes Brahms - Lullaby')]);
    });
  });
});
