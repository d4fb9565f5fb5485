// The files of Spotify's account export. Its streaming history is a plain array, which `objects.ts` reads.
import { unescape as percentDecoded } from 'node:querystring';
import { clean } from '../../cells/row.ts';
import type { TagTexts } from '../tagged.ts';
import { jsonFormat } from './tracks.ts';

/** A member's own file is known only as `spotify:local:artist:album:title:seconds`. */
function localTrack(uri: string): TagTexts {
  const parts = uri.split(':').map((part) => clean(percentDecoded(part.replaceAll('+', ' '))));
  const [, , artist = '', album = '', title = '', length = ''] = parts;
  return { artist, album, title, length };
}

export const spotifyPlaylists = jsonFormat({
  extensions: ['json'],
  summary: "Spotify's playlists",
  mark: /^\s*\{\s*"playlists"\s*:\s*\[.*"(trackUri|localTrack|numberOfFollowers)"\s*:/s,
  tracks: '.playlists[].items[]',
  unit: 'seconds',
  fields: {
    'track.artistName': 'artist',
    'track.trackName': 'title',
    'track.albumName': 'album',
    'track.trackUri': 'link',
  },
  special(values) {
    const [uri] = values.get('localTrack.uri') ?? [];
    if (uri) return localTrack(uri);
    return [...values.keys()].some((key) => /^(episode|audiobook)\./.test(key))
      ? 'a podcast or a book'
      : undefined;
  },
});

export const spotifyLibrary = jsonFormat({
  extensions: ['json'],
  summary: "Spotify's library",
  mark: /^\s*\{\s*"tracks"\s*:\s*\[\s*(\{\s*"artist"\s*:.*?"track"\s*:.*?"uri"\s*:\s*"spotify:|\]\s*,\s*"albums")/s,
  tracks: '.tracks[]',
  playlistName: 'Liked Songs',
  unit: 'seconds',
  fields: { artist: 'artist', track: 'title', album: 'album', uri: 'link' },
});
