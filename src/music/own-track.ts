import { derivedTrackId, type TrackId, uuidOfText } from './ids.ts';
import { isWebAddress } from './links.ts';
import { tidy } from './names.ts';
import { type Track, withAllFields } from './track.ts';

const ARTIST_AND_TITLE = /^(.+?) [-–—] (.+)$/;
const MAX_LINK_TITLE_LENGTH = 100;

/** Reads "Artist - Title", a web address, or both, as a track of the member's own. */
export function parseOwnTrack(text: string): Track | null {
  const words = tidy(text).split(' ');
  const isLink = (word: string) => isWebAddress(word.replace(/^<(.*)>$/, '$1'));
  const musicFile = words.find(isLink)?.replace(/^<(.*)>$/, '$1') ?? null;
  const rest = words.filter((word) => !isLink(word)).join(' ');

  const [, artist, title] = ARTIST_AND_TITLE.exec(rest) ?? [];
  if (artist && title)
    return withAllFields({ id: derivedTrackId({ artist, title, album: null }), artist, title, musicFile });
  if (!musicFile) return null;
  // The bot fetches no pages, so the address has to name the entry.
  const { hostname, pathname, search } = new URL(musicFile);
  const site = hostname.replace(/^www\./, '');
  const address = `${site}${pathname}${search}`.replace(/\/$/, '').slice(0, MAX_LINK_TITLE_LENGTH);
  return withAllFields({
    id: uuidOfText(musicFile) as TrackId,
    artist: site,
    title: rest || address,
    musicFile,
  });
}
