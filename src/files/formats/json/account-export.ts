import { jsonFormat } from './tracks.ts';

/** What `/account export` writes. Only the member's own playlists are read. */
export const accountExport = jsonFormat({
  extensions: ['json'],
  summary: 'playlist-bot account export',
  mark: /^\s*\{\s*"format"\s*:\s*"playlist-bot account"/,
  tracks: '.playlists[].entries[]',
  artists: 'artists[]',
  unit: 'seconds',
  fields: {
    id: 'id',
    artist: 'artist',
    title: 'title',
    album: 'album',
    'genres[]': 'genre',
    seconds: 'length',
    musicFile: 'link',
    albumArtist: 'albumArtist',
    year: 'year',
    disc: 'disc',
    trackNumber: 'trackNumber',
    cover: 'cover',
  },
});
