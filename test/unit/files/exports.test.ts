import { describe, expect, test } from 'vitest';
import { readInThread } from '../../../src/files/read-in-thread.ts';
import { limits, numbered, read, refusalOf, zip } from './reading.ts';
import { itunesXml, json, NAMES, SAMPLES, spotifyItem } from './samples.ts';

test.each(Object.entries(SAMPLES))('reads %s', async (_, text) => {
  expect((await read(text)).names).toEqual(NAMES);
});

test.each([
  ['PLS', { seconds: 225 }, ['a radio stream, not a track']],
  ['CUE', { seconds: 225, album: 'Birds', year: 1999, trackNumber: 1, genres: ['Folk'] }, []],
  ['WPL', { seconds: 225 }, []],
  ['JSPF', { seconds: 225 }, []],
  ['nested JSON', { seconds: 225, album: 'Birds' }, []],
  ['our account export', { artists: ['Owls', 'Wrens'] }, []],
  [
    "Spotify's playlists",
    { musicFile: expect.stringContaining('open.spotify.com/track/') },
    ['a podcast or a book, not a track'],
  ],
  ["Spotify's extended history", { seconds: null, album: 'Birds' }, []],
  ['a list with times', { seconds: null }, []],
  ["foobar2000's list", { album: 'Birds', disc: 1, trackNumber: 1 }, []],
  ['a radio log', {}, numbered(2, () => 'part of a heading, not a track')],
  ['favourites with albums', {}, ['an album, not a track']],
  [
    'spare cells',
    { year: 1999, genres: ['Folk'], album: null },
    [expect.stringContaining('6 cells where 5')],
  ],
])('gives the details of %s, and says why it rejects a row', async (name, details, reasons) => {
  const { tracks, rejected } = await read(SAMPLES[name]);
  expect(tracks[0]).toMatchObject(details);
  expect(rejected.map(({ reason }) => reason)).toEqual(reasons);
});

test.each([
  ['Owls/Birds/01 Night - 2011 Remaster.mp3', 'Night - 2011 Remaster', false],
  ['Owls/Birds/01 Night - The Hunt.mp3\nOwls/Birds/02 Dusk.mp3', 'Night - The Hunt', false],
  ['S:/Ripped/Owls - Birds/01 Night.mp3', 'Night', false],
  ['#EXTINF:9,Night - Owls\n/Downloads/Owls - Night.mp3', 'Night', false],
  ['C:\\Users\\Ann\\Music\\Owls\\Night.mp3', 'Night', true],
])('names the entry %j', async (text, title, isGuess) => {
  const [{ track, warning }] = (await read(text)).usable;
  expect([track.artist, track.title, warning !== undefined]).toEqual(['Owls', title, isGuess]);
});

test('takes "Album" for what a track was released on, where no row is called a track', async () => {
  expect((await read('artist,title,type\nOwls,Night,Album\nLarks,Dawn,Single\n')).names).toEqual(NAMES);
});

test('numbers the objects of JSON by their lines, across chunks', async () => {
  const { usable } = await read(
    `\ufeff[\n${numbered(3000, (n) => `{"artist": "夜\\n\\u00e9é", "title": "No ${n}"}`).join(',\n')}]`,
  );
  expect(usable.map(({ line }) => line)).toEqual(numbered(3000, (n) => n + 1));
});

test.each([
  ['a record collection', 'Artist,Title,Format\nOwls,Birds,"LP, Album"\n', /list of albums/],
  ['ids of videos', 'Video ID,Time Added\naaaaaaaaaa1,2024-01-01\n', /ids of videos, without names/],
  ['paths without an artist', '/home/ann/Downloads/Night.mp3\n', /not in the form/],
  ['a title with only a note', 'artist,title\n,Night - Live\n', /no artist/],
  ['JSON of something else', json({ name: 'app', version: '1' }), /JSON holds no list of tracks/],
  ['JSON of albums', json({ albums: [{ artist: 'Owls', title: 'Birds' }] }), /JSON holds no list of tracks/],
  [
    'tracks whose artist is on their album',
    json([{ artist: 'Owls', title: 'Birds', tracks: [{ title: 'Night' }] }]),
    /no artist column/,
  ],
  ['JSON cut short', SAMPLES.JSPF.slice(0, -9), /JSON is broken.*cut short/],
  ['JSON without a comma', '[{"artist": "Owls",\n"title": "Night"\n"a": 1}]', /JSON is broken near line 3/],
  ['JSON in a code fence', `\`\`\`json\n${SAMPLES.JSPF}\n\`\`\`\n`, /Remove "```json"/],
  ['JSON under a comment', `// My songs\r\n${SAMPLES.JSPF}`, /Remove "\/\/ My songs"/],
  ['JSON that nests without end', '['.repeat(100_000), /nests too deeply/],
  ['a text without end in JSON', `[{"artist": "${'x'.repeat(900_000)}`, /longer than 64 KB/],
  [
    'an object without end',
    `[{"artist": "Owls", "title": "Night", "a": [${'1,'.repeat(50_000)}1]}]`,
    /longer than 64 KB/,
  ],
])('refuses %s, and names the cause', async (_, content, cause) => {
  expect((await refusalOf(content)).message).toMatch(cause);
});

test("says which code page it guessed for a file in Spotify's zip", async () => {
  const playlist = json({ playlists: [{ name: 'Mix', items: [spotifyItem('Björk', 'Jóga')] }] });
  const { names, layout } = await read(zip({ 'Playlist1.json': Buffer.from(playlist, 'latin1') }));
  expect(names).toEqual([['Björk', 'Jóga']]);
  expect(layout.notes).toContainEqual(expect.stringContaining('read as Windows-1252'));
});

describe('the playlists of a file', () => {
  async function offered(content) {
    const options = { limits: { ...limits, maxBytes: 50_000 }, maxRows: 10 };
    const { playlists, name } = await readInThread(Buffer.from(content), options);
    return (
      name ?? playlists.map((list) => [list.name, ...list.rows.flatMap((row) => row.track?.title ?? [])])
    );
  }
  const spotify = (...lists) =>
    json({ playlists: lists.map(([name, title]) => ({ items: [spotifyItem('Owls', title)], name })) });

  test("come from all of Spotify's zip, whose history does not count against the limit", async () => {
    const archive = zip({
      'Data/Playlist10.json': spotify(['Home', 'Dusk']),
      'Data/Playlist2.json': spotify(['Road', 'Noon'], ['Road', 'Eve']),
      'Data/YourLibrary.json': SAMPLES["Spotify's library"],
      'Data/StreamingHistory_music_0.json': ' '.repeat(60_000),
      'Data/Userdata.json': json({ username: 'ann' }),
    });
    expect(await offered(archive)).toEqual([
      ['Road', 'Noon'],
      ['Road', 'Eve'],
      ['Home', 'Dusk'],
      ['Liked Songs', 'Night', 'Dawn'],
    ]);
  });

  test("are one for a zip of Spotify's history", async () => {
    const history = SAMPLES["Spotify's extended history"];
    const archive = zip({
      'Streaming_History_Audio_2023_0.json': history,
      'Streaming_History_Audio_2024_1.json': history,
    });
    expect(await offered(archive)).toBe('Streaming history');
    expect((await read(archive)).names).toEqual([...NAMES, ...NAMES]);
  });

  test("leave out iTunes' own, and keep their order", async () => {
    const library = itunesXml([
      ['Library', [0, 1], '<key>Master</key><true/>'],
      ['Road', [1, 0, 1]],
      ['Home', [0]],
    ]);
    expect(await offered(library)).toEqual([
      ['Road', 'Night', 'Dawn', 'Night'],
      ['Home', 'Dawn'],
    ]);
    expect((await read(library)).names).toEqual(NAMES.toReversed());
  });

  test('may be arrays side by side', async () => {
    const lists = json({
      folk: [{ artist: 'Owls', song: 'Night' }],
      pop: [{ artist: 'Larks', song: 'Dawn' }],
    });
    expect(await offered(lists)).toEqual([
      ['folk', 'Night'],
      ['pop', 'Dawn'],
    ]);
  });

  test('give a lone one its own name only in JSON', async () => {
    expect(await Promise.all([SAMPLES.JSPF, SAMPLES['an iTunes playlist']].map(offered))).toEqual([
      'Mix',
      [],
    ]);
  });
});

test('rejects a row with spare cells that may come before its names', async () => {
  const text = 'Styles,Artist,Title\nFolk,Owls,Night\nFolk,Pop,Wrens,Noon\nPop,Larks,Dawn\n';
  expect(await read(text)).toMatchObject({
    names: NAMES,
    rejected: [{ reason: expect.stringContaining('4 cells') }],
  });
});

test('knows a repeated heading in another letter case', async () => {
  const text = SAMPLES['a radio log']
    .replace('Day,Show,Host', 'DAY, SHOW, HOST')
    .replace('At,Artist', 'AT,ARTIST');
  expect((await read(text)).names).toEqual(NAMES);
});
