import { xmlFormat } from './tracks.ts';

export const xspf = xmlFormat({
  root: 'playlist',
  extensions: ['xspf'],
  summary: 'XSPF playlist',
  track: 'trackList/track',
  hasUris: true,
  unit: 'milliseconds',
  fields: {
    creator: 'artist',
    title: 'title',
    album: 'album',
    duration: 'length',
    location: 'link',
    identifier: 'id',
    trackNum: 'trackNumber',
    image: 'cover',
  },
});
