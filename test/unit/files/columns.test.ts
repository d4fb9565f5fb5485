import { expect, test } from 'vitest';
import { ColumnsUnclear } from '../../../src/files/types.ts';
import { withAllFields } from '../../../src/music/tracks/track.ts';
import { numbered, read, refusalOf } from './reading.ts';

const UUID = '0b7e1c52-6a0f-4c1d-9a55-3f0d2f6b8a11';
const SPOTIFY = '1a2B3c4D5e6F7g8H9i0JkL';

test.each([
  'Track Name|Artist Name(s)|Track Duration (ms)|Artist Genres',
  'Track-Name|Künstlername(n)|Track-Dauer (ms)|Künstler-Genres',
  'Nombre de la canción|Nombre(s) del artista|Duración de la canción (ms)|Géneros del artista',
  "Nom du titre|Nom(s) de l'artiste|Durée du titre (ms)|Genres de l'artiste",
  "Nome della traccia|Nome dell'artista|Durata della traccia (ms)|Generi dell'artista",
  'Nummernaam|Naam van artiest|Nummerduur (ms)|Genres van de artiest',
  'Nome da faixa|Nome(s) do artista|Duração da faixa (ms)|Gêneros do artista',
  'Låtens namn|Artistens namn|Låtlängd (ms)|Artistens genrer',
  'Parça Adı|Sanatçı Adı|Parça Süresi (ms)|Sanatçı Türleri',
  'Όνομα κομματιού|Όνομα/τα καλλιτέχνη|Διάρκεια κομματιού (ms)|Είδη καλλιτέχνη',
  'トラック名|アーティスト名|トラックの長さ（ミリ秒）|アーティストジャンル',
  'اسم الأغنية|أسماء الفنانين|مدة الأغنية (بالمللي ثانية)|أنواع الفنان',
  'Titelname|Künstler:in|Dauer|Genre',
  'Название|Исполнитель|Время|Жанр',
  'Tytuł utworu|Wykonawca|Czas trwania|Gatunek',
  '名前|アーティスト|時間|ジャンル',
  '歌曲名|歌手|时长|流派',
  '곡명|가수|재생 시간|장르',
  'TRACKNAME|ARTISTNAME|DURATION_MS|TOP GENRE',
  'songTitle|artist(s)_name|trackTimeMillis|primaryGenreName',
  'Track.Name|Artist/Band|Length.|playlist_genre',
  'Song|Performer|Running Time|Genre(s)',
])('knows the header %s', async (header) => {
  expect((await read(`${header}\nNight|Owls|225000|folk\n`)).tracks).toMatchObject([
    { title: 'Night', artist: 'Owls', seconds: 225, genres: ['folk'] },
  ]);
});

test('passes over headers that look alike', async () => {
  const text = [
    'Album Artist,Artist ID,Playlist name,Track #,Track,Album Name,Album URL,Image URL,Time Signature,Title,Artist',
    'Various,7,Mix,1,1,Birds,https://example.com/a,https://example.com/b,4,Night,Owls',
  ].join('\n');
  expect((await read(text)).tracks).toEqual([
    withAllFields({
      artist: 'Owls',
      title: 'Night',
      album: 'Birds',
      albumArtist: 'Various',
      trackNumber: 1,
      cover: 'https://example.com/b',
    }),
  ]);
});

test('takes numbers as names, but not a column of positions', async () => {
  expect((await read('artist,track\n311,1979\n')).names).toEqual([['311', '1979']]);
  expect((await refusalOf('artist,track\nOwls,1\nOwls,2\nOwls,3\n')).message).toContain('no title column');
});

test('keeps the artist and the unit when the first rows have neither', async () => {
  const text = `title,artist,album artist,duration\n${'Night,,Various,\n'.repeat(600)}Dawn,Larks,Various,225000\n`;
  expect((await read(text)).tracks).toMatchObject([{ artist: 'Larks', seconds: 225 }]);
});

test('says when it falls back on the album artist', async () => {
  const { names, layout } = await read('title,album artist\nNight,Owls\n');
  expect(names).toEqual([['Owls', 'Night']]);
  expect(layout.notes).toEqual(['The artist was taken from "album artist" (column 2).']);
});

test.each([
  ['no header', '1|Night|Owls\n2|Dawn|Larks\n', /cannot tell from the first row/, {}],
  [
    'two titles',
    'artist,song,title\nOwls,Night,Video\n',
    /"song" \(column 2\) or "title" \(column 3\)/,
    { artist: 0 },
  ],
  ['no artist', 'Name,Composer\nNight,Bach\n', /no artist column/, { title: 0 }],
])('asks for columns when there is %s', async (_, text, message, sure) => {
  const refusal = await refusalOf(text);
  expect(refusal).toBeInstanceOf(ColumnsUnclear);
  expect(refusal.message).toMatch(message);
  expect(refusal.layout.columns).toEqual(sure);
  expect(refusal.layout.sample[0]).toContain('Night');
});

test('reads every row of a file without a header once columns are chosen', async () => {
  const text = 'The Band,Name,3:45,https://example.com/1\nLarks,Dawn - Live,4:00,https://example.com/2\n';
  const { tracks, layout } = await read(text, { columns: { artist: 0, title: 1 } });
  expect(tracks).toMatchObject([
    { artist: 'The Band', seconds: 225, musicFile: 'https://example.com/1' },
    { title: 'Dawn - Live' },
  ]);
  expect(layout.headers).toEqual(numbered(4, (n) => `Column ${n}`));
});

test('takes unknown words above numbers for a header', async () => {
  const text = 'Esitaja,Pealkiri,Aasta\nOwls,Night,1999\nLarks,Dawn,2001\n';
  expect((await read(text, { columns: { artist: 0, title: 1 } })).usable).toHaveLength(2);
});

test('a choice overrides, switches off, or splits one column', async () => {
  const text = 'artist,title,genre,video\nOwls,Night,folk,Larks - Dawn\n';
  const { tracks } = await read(text, { columns: { artist: 3, title: 3, genre: null } });
  expect(tracks).toMatchObject([{ artist: 'Larks', title: 'Dawn', genres: [] }]);
  expect((await refusalOf(text, { columns: { album: 9 } })).message).toContain('no column 10');
});

test.each(['', 'track_id|genre|artist|track|track_length_in_seconds|music_file\n'])(
  "knows the tutorial's songs.csv under %j",
  async (header) => {
    expect((await read(`${header}${UUID.toUpperCase()}|folk|Owls|Night|225|a.mp3\n`)).withIds).toEqual([
      withAllFields({
        id: UUID,
        artist: 'Owls',
        title: 'Night',
        genres: ['folk'],
        seconds: 225,
        musicFile: 'a.mp3',
      }),
    ]);
  },
);

test.each(['', 'first_letter|artist\n'])(
  'answers that artists come with their tracks, under %j',
  async (header) => {
    const refusal = await refusalOf(`${header}L|Larks\nO|Owls\nW|Wrens\n`);
    expect(refusal.message).toContain('Artists come with their tracks');
    expect(refusal).not.toBeInstanceOf(ColumnsUnclear);
  },
);

test("knows Last.fm's scrobbles without a header", async () => {
  const { tracks } = await read('Owls,Birds,Night,31 Jan 2021 12:34\n');
  expect(tracks).toMatchObject([{ artist: 'Owls', album: 'Birds', title: 'Night' }]);
});

const cellRead = async (header, cell) =>
  (await read(`artist\ttitle\t${header}\nOwls\tNight\t${cell}\n`)).usable[0];

test.each([
  ['Track URI', `spotify:track:${SPOTIFY}`, `https://open.spotify.com/track/${SPOTIFY}`],
  ['Track ID', SPOTIFY, `https://open.spotify.com/track/${SPOTIFY}`],
  ['Video ID', '-3KT1f7abcd', 'https://www.youtube.com/watch?v=-3KT1f7abcd'],
  ['Location\tURL', 'a.mp3\thttps://example.com/night', 'https://example.com/night'],
  ['Path\tFilename', 'C:\\Music\\\tnight.mp3', 'night.mp3'],
  ['Track URI', 'spotify:local:Owls::Night:225', null],
  ['Artist ID', SPOTIFY, null],
  ['id', '12345678901', null],
  ['url', `https://open.spotify.com/album/${SPOTIFY}`, null],
  ['url', 'https://example.com/cover.jpg', null],
  ['link', 'javascript:alert(1)', null],
])('under %j, %j links to %s', async (header, cell, link) => {
  const { id, track } = await cellRead(header, cell);
  expect([id, track.musicFile]).toEqual([null, link]);
});

test.each([
  ['folk,indie pop; Folk', ['folk', 'indie pop']],
  ['R&B/Soul', ['R&B/Soul']],
  [`['folk', "rock 'n' roll"]`, ['folk', "rock 'n' roll"]],
  ["{'folk'}", ['folk']],
  ...['NA', 'set()', '[]', 'n/a', ''].map((cell) => [cell, []]),
])('reads the genres %j', async (cell, genres) => {
  expect((await cellRead('genre', cell)).track.genres).toEqual(genres);
});

test('keeps a track with too many genres, with a warning', async () => {
  const { track, warning } = await cellRead('genre', numbered(25, (n) => `style ${n}`).join());
  expect(track.genres).toHaveLength(20);
  expect(warning).toBe('only the first 20 genres were kept');
});

test('never splits an artist, and undoes the ways that tools write one', async () => {
  const { tracks } = await read(
    `artist,title\n"10,000 Owls",A\n"Owl\\, The Wise",B\n"['Owls', 'Larks']",C\n`,
  );
  expect(tracks.map(({ artist }) => artist)).toEqual(['10,000 Owls', 'Owl, The Wise', 'Owls, Larks']);
});
