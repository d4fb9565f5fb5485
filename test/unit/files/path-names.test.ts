import { expect, it } from 'vitest';
import { namesFromPath } from '../../../src/files/path-names.ts';

const ON_ALBUM = { artist: 'Nora Vale', album: 'Shorelines', title: 'Glass Tide' };

it.each([
  ['Nora Vale/Shorelines/01 Glass Tide.mp3', { ...ON_ALBUM, trackNumber: '01' }],
  ['Folk/Nora Vale/Shorelines/12 Glass Tide.flac', { ...ON_ALBUM, trackNumber: '12' }],
  ['.\\Nora Vale\\Shorelines\\3. Glass Tide.m4a', { ...ON_ALBUM, trackNumber: '3' }],
  ['Nora_Vale/Shorelines/03_-_Glass_Tide.ogg', { ...ON_ALBUM, trackNumber: '03' }],
  ['Nora Vale/Shorelines/2-11 Glass Tide.mp3', { ...ON_ALBUM, disc: '2', trackNumber: '11' }],
  ['Nora Vale/Shorelines/CD 2/01-Glass Tide.mp3', { ...ON_ALBUM, disc: '2', trackNumber: '01' }],
  ['Nora Vale/2019 - Shorelines/Glass Tide.mp3', { ...ON_ALBUM, year: '2019' }],
  ['Nora Vale - Shorelines (2019)/01 - Glass Tide.mp3', { ...ON_ALBUM, year: '2019', trackNumber: '01' }],
  ['Nora Vale/Shorelines/01 - Nora Vale - Glass Tide.mp3', { ...ON_ALBUM, trackNumber: '01' }],
  ['Nora Vale/Shorelines/Nora Vale - Shorelines - 01 - Glass Tide.mp3', { ...ON_ALBUM, trackNumber: '01' }],
  [
    'Nora Vale/Shorelines/01 Glass Tide - Live.mp3',
    { ...ON_ALBUM, title: 'Glass Tide - Live', trackNumber: '01' },
  ],
  [
    'Various/Shorelines/01 Nora Vale - Glass Tide.mp3',
    { ...ON_ALBUM, albumArtist: 'Various Artists', trackNumber: '01' },
  ],
  ['Downloads/New/Nora Vale - Glass Tide.mp3', { artist: 'Nora Vale', title: 'Glass Tide' }],
  ['Nora Vale/99 Kites.mp3', { artist: 'Nora Vale', title: '99 Kites' }],
  ['50 Owls/1989/50 Owls - 1999.mp3', { artist: '50 Owls', album: '1989', title: '1999' }],
  ['Nora Vale/Shorelines/07.mp3', { ...ON_ALBUM, title: '07' }],
  ['machine_wars.mp3', { title: 'machine wars' }],
])('reads the path %s', (path, names) => {
  expect(Object.fromEntries(Object.entries(namesFromPath(path)).filter(([, text]) => text))).toEqual(names);
});
