import { isWebAddress } from '../../music/links.ts';
import { meansNothing } from './lists.ts';

/** What a column's header says that its cells hold. */
export type LinkKind = 'address' | 'id' | 'youtube' | 'file';

const SPOTIFY_URI = /^spotify:(track|episode):([\da-z]{22})$/i;
const SPOTIFY_ID = /^(?!\d+$)[\da-z]{22}$/i;
const YOUTUBE_ID = /^[\w-]{11}$/;
const WITHOUT_SCHEME =
  /^(www\.[\w.-]+|open\.spotify\.com|youtu\.be|(music\.)?youtube\.com|soundcloud\.com)\//i;

const NOT_A_TRACK = [
  /\.(jpe?g|png|gif|webp|svg|avif)([?#]|$)/,
  /^https?:\/\/(i\.scdn\.co|i\.ytimg\.com|[\w-]+\.mzstatic\.com|api\.spotify\.com)\//,
  /^https?:\/\/[\w.]*(spotify|deezer|tidal)\.com\/([\w-]+\/)?(artist|album|playlist|user)\/(?!.*track\/)/,
  /^https?:\/\/(music|itunes)\.apple\.com\/(\w+\/)?(artist|album|playlist)\/(?!.*[?&]i=)/,
  /^https?:\/\/[\w.]*youtube\.com\/(channel\/|user\/|@|playlist\?|results\?)/,
];
const ANY_NOT_A_TRACK = new RegExp(NOT_A_TRACK.map((pattern) => pattern.source).join('|'), 'i');

/** A web address for the track, or the name of its file, or null where the cell holds neither. */
export function linkOf(text: string, kind: LinkKind): string | null {
  // Every address has one of these, and most names of files have neither.
  if (kind === 'file' && !/[:/]/.test(text)) return meansNothing(text) ? null : text;
  const uri = SPOTIFY_URI.exec(text);
  if (uri) return `https://open.spotify.com/${uri[1]}/${uri[2]}`;
  const address = WITHOUT_SCHEME.test(text) ? `https://${text}` : text;
  if (isWebAddress(address)) return ANY_NOT_A_TRACK.test(address) ? null : address;
  if (kind === 'youtube' && YOUTUBE_ID.test(text)) return `https://www.youtube.com/watch?v=${text}`;
  if (kind === 'id' && SPOTIFY_ID.test(text)) return `https://open.spotify.com/track/${text}`;
  return kind === 'file' && !meansNothing(text) && !text.startsWith('spotify:') ? text : null;
}
