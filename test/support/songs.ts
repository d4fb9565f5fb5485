import { csvFile } from './catalog.ts';

/** Made-up rows with credits, albums, numbers in titles and three spellings of one genre. */
export const SONG_ROWS = [
  ['Nora Vale', 'Glass Tide', 'Shorelines', 'Hip-Hop', 201],
  ['Nora Vale', 'Tin Kite', 'Shorelines', 'Hip Hop', 182],
  ['Nora Vale feat. Ben Okoro', 'Night Tram', 'Shorelines', 'Hip Hop', 178],
  ['Ida Brook;Ben Okoro', 'Salt Lamp', 'Lamps', 'HipHop', 191],
  ['Ben Okoro', 'Low Water', 'Greatest Hits', 'Pop', 192],
  ['Ash, Oak & Thorn', 'Amber Lane', 'Greatest Hits', 'Folk', 194],
  ...Array.from({ length: 12 }, (_, n) => ['Ivo Lind', `Etude ${n + 1}`, '', 'Classical', 100 + n]),
];

export const songsFile = (rows) => csvFile(rows, ['artist', 'title', 'album', 'genre', 'seconds']);

export const etudes = (...numbers) => numbers.map((number) => `Etude ${number}`);
