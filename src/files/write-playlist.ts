import { buffer } from 'node:stream/consumers';
import { listenLink } from '../music/links/links.ts';
import { tidy } from '../music/names.ts';
import type { Track } from '../music/tracks/track.ts';
import { joinGenres } from './cells/lists.ts';
import { type NamedFile, safeBaseName } from './file-names.ts';
import { tracksToCsv } from './write-csv.ts';

export const PLAYLIST_FORMATS = ['csv', 'm3u', 'xspf', 'text'] as const;
export type PlaylistFormat = (typeof PLAYLIST_FORMATS)[number];

const lines = (texts: string[]): Buffer => Buffer.from(texts.map((text) => `${text}\n`).join(''));
const locationOf = (track: Track): string => track.musicFile ?? listenLink(track);

/** #EXTART says where the artist ends, when either name holds a dash. */
function m3u(name: string, tracks: Track[]): Buffer {
  const entries = tracks.flatMap((track) => [
    `#EXTINF:${track.seconds ?? -1},${track.artist} - ${track.title}`,
    `#EXTART:${track.artist}`,
    ...(track.album ? [`#EXTALB:${track.album}`] : []),
    ...(track.genres.length > 0 ? [`#EXTGENRE:${joinGenres(track.genres)}`] : []),
    ...(track.cover ? [`#EXTIMG:${track.cover}`] : []),
    locationOf(track).replace(/^#/, './#'),
  ]);
  return lines(['#EXTM3U', `#PLAYLIST:${name}`, ...entries]);
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

const element = (name: string, text: string | null): string =>
  text
    ? `<${name}>${text.replace(/[&<>\ufffe\uffff]/g, (sign) => ENTITIES[sign] ?? '\ufffd')}</${name}>`
    : '';

const uriOf = (location: string): string =>
  /^\w+:\/\//.test(location) ? location : location.split('/').map(encodeURIComponent).join('/');

/** One line opens, one closes and each track has one, so that a large file can be split. */
function xspf(name: string, tracks: Track[]): Buffer {
  const entries = tracks.map((track) =>
    [
      '  <track>',
      element('location', uriOf(locationOf(track))),
      element('identifier', `urn:uuid:${track.id}`),
      element('title', track.title),
      element('creator', track.artist),
      element('image', track.cover),
      element('album', track.album),
      element('trackNum', track.trackNumber ? `${track.trackNumber}` : null),
      element('duration', track.seconds ? `${track.seconds * 1000}` : null),
      '</track>',
    ].join(''),
  );
  const root = '<?xml version="1.0" encoding="UTF-8"?><playlist version="1" xmlns="http://xspf.org/ns/0/">';
  return lines([`${root}${element('title', name)}<trackList>`, ...entries, '</trackList></playlist>']);
}

/** Transfer services split at the first hyphen, so one within an artist's name becomes a longer dash. */
const text = (_name: string, tracks: Track[]): Buffer =>
  lines(tracks.map((track) => `${track.artist.replace(/(?<= )-(?= |$)/g, '–')} - ${track.title}`));

const FORMATS = {
  csv: { extension: 'csv', write: (_name: string, tracks: Track[]) => buffer(tracksToCsv([tracks])) },
  // The 8 tells players that the file is UTF-8.
  m3u: { extension: 'm3u8', write: m3u },
  xspf: { extension: 'xspf', write: xspf },
  text: { extension: 'txt', write: text },
};

export async function writePlaylist(
  format: PlaylistFormat,
  name: string,
  tracks: Track[],
): Promise<NamedFile> {
  const { extension, write } = FORMATS[format];
  return { name: `${safeBaseName(name, 'playlist')}.${extension}`, data: await write(tidy(name), tracks) };
}
