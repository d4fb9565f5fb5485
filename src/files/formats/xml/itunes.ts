import { xmlFormat } from './tracks.ts';

/** The whole library, a folder of playlists, or a list such as Music or Podcasts. */
const BUILT_IN = ['Master', 'Folder', 'Distinguished Kind'];

export const itunes = xmlFormat({
  root: 'plist',
  extensions: ['xml'],
  summary: 'Apple Music or iTunes library',
  track: 'dict/dict',
  unit: 'milliseconds',
  fields: {
    Artist: 'artist',
    Name: 'title',
    Album: 'album',
    Genre: 'genre',
    'Total Time': 'length',
    Location: 'link',
    'Album Artist': 'albumArtist',
    Compilation: 'compilation',
    Year: 'year',
    'Release Date': 'releaseDate',
    'Disc Number': 'disc',
    'Track Number': 'trackNumber',
  },
  playlists: {
    trackKey: ({ text }, key) => (key === 'Track ID' ? text : undefined),
    read({ name, text, parent }, key) {
      // An entry is a dict in a playlist's array, and a playlist is a dict in the library's.
      if (name === 'dict') {
        const isPlaylist = parent?.name === 'array' && parent.parent?.parent?.name === 'plist';
        return isPlaylist ? { ends: true } : undefined;
      }
      if (parent?.parent?.name !== 'array') return undefined;
      if (key === 'Track ID') return { entry: text };
      if (key === 'Name') return { name: text };
      return BUILT_IN.includes(key ?? '') && name !== 'false' ? { isBuiltIn: true } : undefined;
    },
  },
});
