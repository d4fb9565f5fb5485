import { hash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { csvAttachments, fitAttachment } from '../../../src/files/attachments.ts';
import { tracksToCsv } from '../../../src/files/write-csv.ts';
import { writePlaylist } from '../../../src/files/write-playlist.ts';
import { rejectedToCsv } from '../../../src/files/write-rejected.ts';
import { numbered, read, track } from './reading.ts';

const AWKWARD = [
  track('Yes, "No"', 'Años 夜', { album: 'NA', genres: ['Folk, World', 'NA'], seconds: 1 }),
  track('=1+1', "'Til Dawn", { genres: ['-core'], seconds: 500_000, musicFile: '#1 hit.mp3' }),
  track('+44', "'=1+1", { album: '@home', musicFile: 'https://example.com/?a=1&b=2' }),
  track('A\\, B - C', 'Cafe\u0301 <&> \\', { genres: ['pop', 'rock'], seconds: 225 }),
  track("['A']", '1'),
  track('Owls', '2', { artists: ['Owls', 'Wren, Jr.', 'NA'], albumArtist: 'NA', year: 1997 }),
  track('Owls', '3', {
    artists: ['-A; B', '["C"]'],
    albumArtist: "['A', 'B\\, C']",
    disc: 2,
    trackNumber: 3,
  }),
];

describe('a CSV export', () => {
  test('has a mark, commas and the fixed header', async () => {
    const owls = track('Owls', "'Til Dawn", { genres: ['folk', 'pop'], seconds: 225 });
    expect((await buffer(tracksToCsv([[owls]]))).toString()).toBe(
      `\ufefftrack_id,artist,track,album,genre,track_length_in_seconds,music_file,separate_artists,album_artist,year,disc_number,track_number,cover\r\n${owls.id},Owls,'Til Dawn,,"folk, pop",225,,,,,,,\r\n`,
    );
  });

  test('with only the first seven columns is read to the letter', async () => {
    const owls = track('A\\, B', 'Night', { album: 'NA', seconds: 500_000 });
    const text = `track_id,artist,track,album,genre,track_length_in_seconds,music_file\n${owls.id},"A\\, B",Night,NA,,500000,\n`;
    expect((await read(text)).withIds).toEqual([owls]);
  });

  test('comes back unchanged, with the same ids', async () => {
    expect((await read(await buffer(tracksToCsv([AWKWARD])))).withIds).toEqual(AWKWARD);
  });
});

test('rejected rows are listed with line and reason, and none runs as a formula', () => {
  const data = rejectedToCsv([{ line: 7, reason: 'no title', text: '\t=cmd(),"a"\nb' }]);
  expect(parse(data, { bom: true })).toEqual([
    ['line', 'reason', 'row'],
    ['7', 'no title', `'=cmd(),"a" b`],
  ]);
});

describe('a playlist', () => {
  const tracks = [
    track('Owls - Live', 'Night - <&>', {
      album: 'Birds',
      genres: ['folk'],
      seconds: 225,
      musicFile: 'a b%.mp3',
    }),
    track('=1+1', 'Años 夜'),
    track('Larks', 'Dawn', { musicFile: 'https://example.com/?a=1&b=2' }),
  ];

  test.each([
    ['csv', 'Road-trip.csv', tracks],
    ['m3u', 'Road-trip.m3u8', tracks.map((each) => ({ ...each, id: null }))],
    ['xspf', 'Road-trip.xspf', tracks.map((each) => ({ ...each, genres: [] }))],
  ])('reads back from %s', async (format, name, expected) => {
    const file = await writePlaylist(format, 'Road <trip>\n', tracks);
    expect(file.name).toBe(name);
    expect((await read(file.data)).withIds).toEqual(expected);
  });

  test('as text has one track a line, whose first hyphen ends the artist', async () => {
    const { data } = await writePlaylist('text', 'Mix', tracks);
    expect(data.toString()).toBe('Owls – Live - Night - <&>\n=1+1 - Años 夜\nLarks - Dawn\n');
    expect((await read(data)).names[0]).toEqual(['Owls – Live', 'Night - <&>']);
  });

  test.each([
    ['../../etc/passwd', 'etc-passwd.txt'],
    ['🎸🎸', 'playlist.txt'],
    ['CON', 'CON-playlist.txt'],
    ["Anna's 夜", 'Annas-夜.txt'],
  ])('named %j is saved as %s', async (name, fileName) => {
    expect((await writePlaylist('text', name, tracks)).name).toBe(fileName);
  });
});

describe('attachments', () => {
  const tracks = numbered(2000, (n) =>
    track(`Band ${n}`, hash('md5', `${n}`), { genres: ['folk'], seconds: n }),
  );
  const readAll = async (files) =>
    (await Promise.all(files.map(({ data }) => read(data)))).flatMap((file) => file.withIds);

  async function attached(maxBytes, maxUnpackedBytes?) {
    const files = [];
    const batches = [tracks.slice(0, 700), [], tracks.slice(700)];
    for await (const file of csvAttachments('catalog', batches, maxBytes, maxUnpackedBytes)) files.push(file);
    return files;
  }

  test.each([
    [1_000_000, ['catalog.csv']],
    [150_000, ['catalog.zip']],
    [70_000, ['catalog-part-1.zip', 'catalog-part-2.zip']],
  ])('of at most %i bytes are %j, and each imports on its own', async (maxBytes, names) => {
    const files = await attached(maxBytes);
    expect(files.map(({ name }) => name)).toEqual(names);
    expect(Math.max(...files.map(({ data }) => data.length))).toBeLessThanOrEqual(maxBytes);
    expect(await readAll(files)).toEqual(tracks);
  });

  test('never unpack to more than an import accepts', async () => {
    const parts = (await attached(1_000_000, 50_000)).flatMap(({ data }) => Object.values(unzipSync(data)));
    expect(Math.max(...parts.map((part) => part.length))).toBeLessThanOrEqual(50_000);
    expect(await readAll(parts.map((data) => ({ data })))).toEqual(tracks);
  });

  test.each(['csv', 'm3u', 'xspf', 'text'])(
    'split a %s playlist into parts that each open',
    async (format) => {
      const whole = await writePlaylist(format, 'Mix', tracks);
      const parts = await fitAttachment(whole, 20_000);
      expect(parts.length).toBeGreaterThan(1);
      expect(Math.max(...parts.map(({ data }) => data.length))).toBeLessThanOrEqual(20_000);
      expect(await readAll(parts)).toEqual(await readAll([whole]));
      expect((await fitAttachment(whole, whole.data.length))[0].data).toBe(whole.data);
    },
  );

  test('split even a file without line ends, into parts that join up again', async () => {
    const data = Buffer.from(JSON.stringify(tracks));
    const parts = await fitAttachment({ name: 'account.json', data }, 20_000);
    expect(Math.max(...parts.map((part) => part.data.length))).toBeLessThanOrEqual(20_000);
    expect(Buffer.concat(parts.flatMap((part) => Object.values(unzipSync(part.data)))).equals(data)).toBe(
      true,
    );
  });
});
