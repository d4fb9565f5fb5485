import { isWebAddress } from '../../music/links/links.ts';
import { parseServiceLink, trackKeyOf } from '../../music/links/service-links.ts';
import type { RejectedRow } from '../types.ts';
import { meansNothing } from './lists.ts';
import { MAX_LINK_LENGTH, rejected } from './row.ts';

/** What a column's header says that its cells hold. */
export type LinkKind = 'address' | 'id' | 'youtube' | 'file';

const SPOTIFY_URI = /^spotify:(track|episode):([\da-z]{22})$/i;
const SPOTIFY_ID = /^(?!\d+$)[\da-z]{22}$/i;
const YOUTUBE_ID = /^[\w-]{11}$/;
const WITH_WWW = /^www\.[\w.-]+\//i;
/** Pictures, and pages of the services that are about no music. */
const NOT_MUSIC =
  /\.(jpe?g|png|gif|webp|svg|avif)([?#]|$)|^https?:\/\/(i\.scdn\.co\/|i\.ytimg\.com\/|[\w-]+\.mzstatic\.com\/|api\.spotify\.com\/|open\.spotify\.com\/user\/|[\w.]*youtube\.com\/results\?)/i;

/** A web address for the track, or the name of its file, or null where the cell holds neither. */
export function linkOf(text: string, kind: LinkKind): string | null {
  // Every address has one of these, and most names of files have neither.
  if (kind === 'file' && !/[:/]/.test(text)) return meansNothing(text) ? null : text;
  const uri = SPOTIFY_URI.exec(text);
  if (uri) return `https://open.spotify.com/${uri[1]}/${uri[2]}`;
  const link = parseServiceLink(text);
  if (link && !trackKeyOf(link)) return null;
  const address = (link && !/^https?:/i.test(text)) || WITH_WWW.test(text) ? `https://${text}` : text;
  if (link || isWebAddress(address)) return NOT_MUSIC.test(address) ? null : address;
  if (kind === 'youtube' && YOUTUBE_ID.test(text)) return `https://www.youtube.com/watch?v=${text}`;
  if (kind === 'id' && SPOTIFY_ID.test(text)) return `https://open.spotify.com/track/${text}`;
  return kind === 'file' && !meansNothing(text) && !text.startsWith('spotify:') ? text : null;
}

/** A row that has a link and no names, which only a playlist can take. Null if the text is no link. */
export function bareLinkRow(line: number, text: string): RejectedRow | null {
  const kind = parseServiceLink(text)?.kind;
  const link = kind === 'short' ? text : linkOf(text, 'address');
  if (link && link.length <= MAX_LINK_LENGTH && !link.includes(' '))
    return {
      ...rejected(line, 'only a link, which /playlist import takes but a catalogue does not', text),
      link,
    };
  return kind ? rejected(line, 'a link to an album, a playlist or an artist, not to a track', text) : null;
}
