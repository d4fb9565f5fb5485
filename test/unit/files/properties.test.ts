import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import writeXlsxFile from 'write-excel-file/node';
import { tracksToCsv } from '../../../src/files/write-csv.ts';
import { writePlaylist } from '../../../src/files/write-playlist.ts';
import { isCoverAddress } from '../../../src/music/links/links.ts';
import { tidy } from '../../../src/music/names.ts';
import { distinctArtists } from '../../../src/music/tracks/credits.ts';
import { distinctGenres } from '../../../src/music/tracks/track.ts';
import { RANGES } from '../../../src/music/tracks/track-fields.ts';
import { Refusal } from '../../../src/support/errors.ts';
import { read, track, zip } from './reading.ts';
import { SAMPLES } from './samples.ts';

const RUNS = { seed: 5, numRuns: 200 };

const piece = fc.constantFrom(
  ...',;|"\'\\=+-@#[]{}<&% a7é夜🎸',
  ' - ',
  '""',
  '\\,',
  'NA',
  'set()',
  'artist',
  '3:45',
);
const name = fc
  .oneof(fc.string({ unit: piece, maxLength: 6 }), fc.string({ unit: 'binary', maxLength: 8 }))
  .map(tidy)
  .filter(Boolean);
const within = ([min, max]) => fc.option(fc.integer({ min, max }));
const tracks = fc.array(
  fc.record({
    id: fc.uuid(),
    artist: name,
    title: name,
    album: fc.option(name),
    genres: fc.array(name, { maxLength: 3 }).map(distinctGenres),
    seconds: fc.option(fc.integer({ min: 1, max: 2 ** 31 - 1 })),
    musicFile: fc.option(fc.oneof(name, fc.webUrl())),
    artists: fc.array(name, { maxLength: 3 }).map(distinctArtists),
    albumArtist: fc.option(name),
    year: within(RANGES.year),
    disc: within(RANGES.disc),
    trackNumber: within(RANGES.trackNumber),
    cover: fc.option(fc.webUrl({ withQueryParameters: true }).filter(isCoverAddress)),
    audio: fc.option(name),
  }),
  { minLength: 1, maxLength: 6 },
);

test('any tracks come back from a CSV export unchanged, and no cell is a formula', () =>
  fc.assert(
    fc.asyncProperty(tracks, async (written) => {
      const data = await buffer(tracksToCsv([written]));
      expect((await read(data)).withIds).toEqual(written.map((track) => ({ ...track, audio: null })));
      expect(
        parse(data, { bom: true })
          .flat()
          .filter((cell) => /^\s*[=+\-@]/.test(cell)),
      ).toEqual([]);
    }),
    RUNS,
  ));

test.each(['m3u', 'xspf'])('any names, lengths and covers come back from %s', (format) =>
  fc.assert(
    fc.asyncProperty(tracks, async (written) => {
      const essentials = ({ artist, title, album, seconds, cover, trackNumber }) =>
        [artist, title, album, seconds, cover, format === 'xspf' && trackNumber].join('\n').normalize();
      const { data } = await writePlaylist(format, 'Mix', written);
      expect((await read(data)).tracks.map(essentials)).toEqual(written.map(essentials));
    }),
    RUNS,
  ),
);

test('a table reads the same however it is saved', () => {
  const word = fc
    .string({ unit: fc.constantFrom(...',;|" é夜x'), maxLength: 6 })
    .map((text) => tidy(`${text}x${text}`));
  const saving = fc.record({
    delimiter: fc.constantFrom(',', ';', '\t', '|'),
    record_delimiter: fc.constantFrom('\n', '\r\n', '\r'),
    quoted: fc.boolean(),
    eof: fc.boolean(),
  });
  const rows = fc.array(fc.tuple(word, word), { minLength: 1, maxLength: 6 });
  const encoding = fc.constantFrom('utf8', 'utf16le', 'utf16be');
  const packing = fc.constantFrom(
    (bytes) => bytes,
    gzipSync,
    (bytes) => zip({ 'a.csv': bytes }),
  );
  return fc.assert(
    fc.asyncProperty(
      rows,
      saving,
      encoding,
      fc.boolean(),
      packing,
      async (names, options, charset, addBOM, pack) => {
        const text = stringify([['Artist', 'Title'], ...names], options);
        expect((await read(pack(iconv.encode(text, charset, { addBOM })))).names).toEqual(names);
      },
    ),
    RUNS,
  );
});

async function expectTracksOrRefusal(bytes) {
  const outcome = await read(bytes).catch((error) => error);
  if (outcome instanceof Refusal) return;
  if (outcome instanceof Error) throw outcome;
  expect(outcome.tracks).not.toEqual([]);
  for (const { artist, title, seconds } of outcome.tracks) {
    for (const text of [artist, title]) expect(text).toBe(tidy(text) || 'not empty');
    expect(seconds === null || (Number.isInteger(seconds) && seconds > 0)).toBe(true);
  }
}

test('arbitrary bytes give tracks or a refusal', () => {
  const start = fc.constantFrom(
    '',
    'artist,title,length\n',
    'Name\tArtist\n',
    '#EXTM3U\n',
    '<playlist>',
    '\xff\xfe',
    '\x1f\x8b',
    'PK\x03\x04',
  );
  const text = fc.string({
    unit: fc.oneof(piece, fc.constantFrom('\n', '\r', '\t', '\0', '#EXTINF:')),
    maxLength: 80,
    size: 'max',
  });
  const rest = fc.oneof(fc.uint8Array({ maxLength: 200, size: 'max' }), text);
  return fc.assert(
    fc.asyncProperty(start, rest, (first, more) =>
      expectTracksOrRefusal(Buffer.concat([Buffer.from(first, 'latin1'), Buffer.from(more)])),
    ),
    { ...RUNS, numRuns: 1500 },
  );
});

test('damaged files of every format give tracks or a refusal', async () => {
  const some = [track('Owls', 'Night, "Live"', { seconds: 225 }), track('Rødgrød', 'Años')];
  const playlists = await Promise.all(
    ['csv', 'm3u', 'xspf', 'text'].map(async (format) => (await writePlaylist(format, 'Mix', some)).data),
  );
  const workbook = await writeXlsxFile([
    ['Artist', 'Title'],
    ['Owls', 1979],
  ]).toBuffer();
  const parts = unzipSync(workbook);
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const damage = (bytes, changes) => {
    const copy = Buffer.from(bytes);
    for (const [position, byte] of changes) copy[position % copy.length] = byte;
    return copy;
  };
  const whole = fc.constantFrom(
    ...playlists,
    workbook,
    gzipSync(playlists[0]),
    zip({ 'a.csv': playlists[0] }),
  );
  const damaged = fc.oneof(
    fc.tuple(whole, edits).map(([bytes, changes]) => damage(bytes, changes)),
    fc
      .tuple(fc.constantFrom(...Object.keys(parts)), edits)
      .map(([part, changes]) => zip({ ...parts, [part]: damage(parts[part], changes) })),
  );
  await fc.assert(fc.asyncProperty(damaged, expectTracksOrRefusal), { ...RUNS, numRuns: 400 });
});

test.each(Object.entries(SAMPLES))(
  '%s with pieces cut, repeated or put in gives tracks or a refusal',
  (_, sample) => {
    const insert = fc.oneof(
      piece,
      fc.constantFrom('', '\n', ':', '/', '*', '](', '9'.repeat(30), '['.repeat(200)),
    );
    const edit = fc.tuple(fc.nat(sample.length), fc.integer({ min: -40, max: 40 }), insert);
    const apply = (text, [at, shift, added]) =>
      text.slice(0, at) + added + text.slice(Math.max(0, at + shift));
    return fc.assert(
      fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) =>
        expectTracksOrRefusal(edits.reduce(apply, sample)),
      ),
      { ...RUNS, numRuns: 60 },
    );
  },
);

test('any JSON gives tracks or a refusal', () =>
  fc.assert(
    fc.asyncProperty(fc.jsonValue(), fc.jsonValue(), (artist, rest) =>
      expectTracksOrRefusal(JSON.stringify({ rest, tracks: [{ artist, title: 'Night', rest }] })),
    ),
    RUNS,
  ));
