import { jsonFormat } from './tracks.ts';

export const jspf = jsonFormat({
  extensions: ['jspf', 'json'],
  summary: 'JSPF playlist',
  mark: /^\s*\{\s*"playlist"\s*:\s*\{.*"track"\s*:\s*\[/s,
  tracks: '.playlist.track[]',
  unit: 'milliseconds',
  hasUris: true,
  fields: {
    creator: 'artist',
    title: 'title',
    album: 'album',
    duration: 'length',
    location: 'link',
    'location[]': 'link',
    trackNum: 'trackNumber',
    image: 'cover',
  },
});
