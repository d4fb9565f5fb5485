import type { TrackDetails } from '../tracks/track-fields.ts';

type Linkable = Pick<TrackDetails, 'artist' | 'title' | 'musicFile'>;

export const isWebAddress = (text: string): boolean => /^https?:\/\/\S+$/i.test(text) && URL.canParse(text);

const MAX_COVER_LENGTH = 1000;

/** Discord refuses a whole message for a picture whose host has no dot, or whose address is very long. */
export const isCoverAddress = (text: string): boolean =>
  isWebAddress(text) &&
  /\.[^.]/.test(new URL(text).hostname) &&
  new URL(text).href.length <= MAX_COVER_LENGTH;

export const ownLink = (track: Linkable): string | null =>
  track.musicFile !== null && isWebAddress(track.musicFile) ? track.musicFile : null;

/** Discord's limit for a link button. */
const MAX_LINK_LENGTH = 512;

/** The track's own link where it has one that fits, else a search for it. Safe inside markdown. */
export function listenLink(track: Linkable, maxLength = MAX_LINK_LENGTH): string {
  const own = ownLink(track);
  const safe = own && new URL(own).href.replace(/[()<>[\]\\`|*]/g, percentEncode);
  return safe && safe.length <= maxLength ? safe : searchLink(track, maxLength);
}

const percentEncode = (character: string): string => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;

function searchLink(track: Linkable, maxLength: number): string {
  let link = 'https://www.youtube.com/results?search_query=';
  for (const character of `${track.artist} ${track.title}`) {
    const encoded = character === ' ' ? '+' : encodeURIComponent(character).replace(/[()*'~]/, percentEncode);
    if (link.length + encoded.length > maxLength) break;
    link += encoded;
  }
  return link;
}
