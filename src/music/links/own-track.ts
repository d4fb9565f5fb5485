import { derivedTrackId, type TrackId, uuidOfText } from '../ids.ts';
import { tidy } from '../names.ts';
import { UNKNOWN_ARTIST } from '../tracks/credits.ts';
import { type Track, withAllFields } from '../tracks/track.ts';
import type { TrackDetails } from '../tracks/track-fields.ts';
import { isWebAddress } from './links.ts';
import { linkKeyOf, parseServiceLink, SERVICE_NAMES, withoutTracking } from './service-links.ts';

const ARTIST_AND_TITLE = /^(.+?) [-–—] (.+)$/;
/** What stands around a link in a sentence, or in Discord's markdown. */
const CANDIDATE = /(?:https?:\/\/|spotify:|(?<![\w./@-])[\w.-]+\.(?:com|be|link)\/)[^\s<>|"]+/gi;
const PUNCTUATION_AFTER = /[.,;:!?'*~`\]]+$/;

/** What is known of the track behind a link. */
export type LinkNames = Pick<TrackDetails, 'title'> &
  Partial<Pick<TrackDetails, 'artist' | 'album' | 'seconds'>>;

function withoutSurroundings(candidate: string, before: string): string {
  // A link in markdown's underline ends in two signs that an id could end in too.
  let link = (before.endsWith('__') ? candidate.replace(/__$/, '') : candidate).replace(/\]\(.*/, '');
  for (;;) {
    const isUnopened = link.endsWith(')') && link.split(')').length > link.split('(').length;
    const shorter = (isUnopened ? link.slice(0, -1) : link).replace(PUNCTUATION_AFTER, '');
    if (shorter === link) return link;
    link = shorter;
  }
}

/** The links in a text, as written. Only a music service's may lack its scheme. */
export const linksIn = (text: string): string[] =>
  [...text.matchAll(CANDIDATE)]
    .map(({ 0: candidate, index }) => withoutSurroundings(candidate, text.slice(0, index)))
    .filter((link) => isWebAddress(link) || parseServiceLink(link));

const addressOf = (link: string): string => parseServiceLink(link)?.url ?? withoutTracking(link);

function placeholderFor(link: string): string {
  const known = parseServiceLink(link);
  if (!known) return `A link to ${new URL(link).hostname.replace(/^www\./, '')}`;
  return `${known.service === 'apple' ? 'An' : 'A'} ${SERVICE_NAMES[known.service]} ${known.kind === 'track' ? 'track' : 'link'}`;
}

/** Whether all that the title says is where the link leads. */
export const hasPlaceholderTitle = ({ title, musicFile }: TrackDetails): boolean =>
  musicFile !== null && isWebAddress(musicFile) && title === placeholderFor(musicFile);

/** A track of the member's own. Without an artist, the link is what tells it from others. */
export function linkTrack(link: string, names: LinkNames | null): Track {
  const musicFile = addressOf(link);
  const { artist, title = placeholderFor(link), ...rest } = names ?? {};
  const id = artist
    ? derivedTrackId({ artist, title, album: null })
    : (uuidOfText(linkKeyOf(musicFile) ?? musicFile) as TrackId);
  return withAllFields({ ...rest, id, artist: artist || UNKNOWN_ARTIST, title, musicFile });
}

/** Reads "Artist - Title", a link, or both. Other words beside a link are its title. */
export function parseOwnTrack(text: string): Track | null {
  const [link] = linksIn(text);
  const words = tidy(text).split(' ');
  const rest = words.filter((word) => linksIn(word).length === 0).join(' ');
  const [, artist, title] = ARTIST_AND_TITLE.exec(rest) ?? [];
  const names = artist && title ? { artist, title } : null;
  if (link) return linkTrack(link, names ?? (rest ? { title: rest } : null));
  return names && withAllFields({ id: derivedTrackId({ ...names, album: null }), ...names });
}
