import { xmlFormat } from './tracks.ts';

export const rekordbox = xmlFormat({
  root: 'DJ_PLAYLISTS',
  extensions: ['xml'],
  summary: 'Rekordbox collection',
  track: 'COLLECTION/TRACK',
  unit: 'seconds',
  fields: {
    'TRACK@Artist': 'artist',
    'TRACK@Name': 'title',
    'TRACK@Album': 'album',
    'TRACK@Genre': 'genre',
    'TRACK@TotalTime': 'length',
    'TRACK@Location': 'link',
    'TRACK@Year': 'year',
    'TRACK@DiscNumber': 'disc',
    'TRACK@TrackNumber': 'trackNumber',
  },
  playlists: {
    trackKey: ({ name, attributes }) => (name === 'TRACK' ? attributes.TrackID : undefined),
    read({ name, attributes, parent }) {
      if (name === 'TRACK' && parent?.name === 'NODE') return { entry: attributes.Key ?? '' };
      return name === 'NODE' ? { name: attributes.Name ?? '', ends: true } : undefined;
    },
  },
});
