import { xmlFormat } from './tracks.ts';

export const traktor = xmlFormat({
  root: 'NML',
  extensions: ['nml'],
  summary: 'Traktor collection',
  track: 'COLLECTION/ENTRY',
  unit: 'seconds',
  fields: {
    'ENTRY@ARTIST': 'artist',
    'ENTRY@TITLE': 'title',
    'ALBUM@TITLE': 'album',
    'INFO@GENRE': 'genre',
    'INFO@PLAYTIME': 'length',
    'LOCATION@FILE': 'link',
    'INFO@RELEASE_DATE': 'year',
    'ALBUM@TRACK': 'trackNumber',
  },
  playlists: {
    trackKey: ({ name, attributes: { VOLUME = '', DIR = '', FILE = '' } }) =>
      name === 'LOCATION' ? VOLUME + DIR + FILE : undefined,
    read({ name, attributes }) {
      if (name === 'PRIMARYKEY') return { entry: attributes.KEY ?? '' };
      if (name !== 'NODE') return undefined;
      // Traktor's own lists, such as _LOOPS, begin with an underscore.
      return { name: attributes.NAME ?? '', isBuiltIn: /^_[A-Z]+$/.test(attributes.NAME ?? ''), ends: true };
    },
  },
});
