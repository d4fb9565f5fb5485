import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { uuidOfText } from '../src/music/ids.ts';

export interface Song {
  id: string;
  genre: string;
  artist: string;
  title: string;
  seconds: number;
}

export const LARGEST_GENRE = 'classic pop and rock';
const GENRES = [
  ...Array<string>(8).fill(LARGEST_GENRE),
  ...Array<string>(4).fill('folk'),
  'dance',
  'dance',
  'jazz',
  'soul',
  'punk',
  'metal',
  'classical',
  'pop',
  'hip-hop',
];
const HEADER = 'track_id|genre|artist|track|track_length_in_seconds|music_file';

/** Whole numbers below a bound, the same on every run. */
export function seededRandom(seed: number): (below: number) => number {
  let state = seed;
  return (below) => {
    state = (state * 48_271) % 2_147_483_647;
    return Math.floor((state / 2_147_483_647) * below);
  };
}

/** Made-up names in which, as in real ones, a few words are very common and most are rare. */
export function madeUpSongs(count: number): Song[] {
  const random = seededRandom(1);
  const syllable = () =>
    `${'bcdfghjklmnprstvw'[random(17)]}${'aeiou'[random(5)]}${['', '', 'n', 'r', 's'][random(5)]}`;
  const words = Array.from({ length: 30_000 }, (_, rank) =>
    Array.from({ length: rank < 50 ? 1 : 2 + random(2) }, syllable).join(''),
  );
  const name = (length: number, pick: () => number) =>
    Array.from({ length }, () => (words[pick()] as string).replace(/./, (first) => first.toUpperCase())).join(
      ' ',
    );
  const artists = Array.from({ length: Math.ceil(count / 8) }, () =>
    name(1 + random(3), () => random(words.length)),
  );
  return Array.from({ length: count }, (_, row) => {
    const artist = random(artists.length);
    const title = name(1 + random(5), () => Math.floor(words.length ** (random(1e6) / 1e6)));
    return {
      id: uuidOfText(`song ${row}`),
      genre: GENRES[artist % GENRES.length] as string,
      artist: artists[artist] as string,
      title,
      seconds: 60 + random(540),
    };
  });
}

/** Reads a file in the layout of the tutorial's songs.csv. */
export function readSongs(path: string): Song[] {
  const [header, ...lines] = readFileSync(path, 'utf8').trimEnd().split(/\r?\n/);
  if (header !== HEADER) throw new Error(`${path} must begin with the line ${HEADER}`);
  return lines.map((line) => {
    const [id = '', genre = '', artist = '', title = '', seconds] = line.split('|');
    return { id, genre, artist, title, seconds: Number(seconds) };
  });
}

/** The first `count` songs. Past their end they come round again, by artists with a number after their name. */
export const stretched = (songs: Song[], count: number): Song[] =>
  Array.from({ length: count }, (_, row) => {
    const [song, lap] = [songs[row % songs.length] as Song, Math.floor(row / songs.length)];
    return lap === 0
      ? song
      : { ...song, id: uuidOfText(`${song.id} ${lap}`), artist: `${song.artist} ${lap + 1}` };
  });

export function writeSongs(folder: string, name: string, songs: Song[]): string {
  const rows = songs.map(({ id, genre, artist, title, seconds }) =>
    [id, genre, artist, title, seconds, `${id.slice(0, 18)}.mp3`].join('|'),
  );
  writeFileSync(join(folder, name), `${[HEADER, ...rows].join('\n')}\n`);
  return join(folder, name);
}
