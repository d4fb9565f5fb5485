import { xmlFormat } from './tracks.ts';

export const virtualDj = xmlFormat({
  root: 'VirtualDJ_Database',
  extensions: ['xml'],
  summary: 'VirtualDJ database',
  track: 'VirtualDJ_Database/Song',
  unit: 'seconds',
  fields: {
    'Tags@Author': 'artist',
    'Tags@Title': 'title',
    'Tags@Album': 'album',
    'Tags@Genre': 'genre',
    'Infos@SongLength': 'length',
    'Song@FilePath': 'link',
    'Tags@Year': 'year',
    'Tags@TrackNumber': 'trackNumber',
  },
});
