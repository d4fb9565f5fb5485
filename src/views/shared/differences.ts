import { joinWithDots } from '../../discord/replies/text.ts';
import { creditOf } from '../../music/tracks/credits.ts';
import type { Track } from '../../music/tracks/track.ts';

const looksOf = (track: Track): string => [track.title, creditOf(track), track.seconds].join('\n');

export const positionText = ({ disc, trackNumber }: Track): string =>
  joinWithDots(disc !== null && disc > 1 && `disc ${disc}`, trackNumber !== null && `track ${trackNumber}`);

/** In the order in which they are tried. Two tracks always differ in the last. */
const DETAILS: ((track: Track) => string)[] = [
  ({ album }) => album ?? 'no album',
  positionText,
  ({ year }) => String(year ?? ''),
  ({ albumArtist }) => albumArtist ?? '',
  ({ genres }) => genres.toSorted().join(', '),
  ({ musicFile }) => musicFile?.replace(/^https?:\/\//, '').slice(-40) ?? '',
  ({ id }) => `#${id.slice(0, 3)}${id.slice(-3)}`,
];

/** Plain text that tells the track from the others in a list that would read the same. Empty if none would. */
export function differenceOf(track: Track, list: Track[]): string {
  let alike = list.filter((other) => other.id !== track.id && looksOf(other) === looksOf(track));
  const shown: string[] = [];
  for (const detailOf of DETAILS) {
    const still = alike.filter((other) => detailOf(other) === detailOf(track));
    if (still.length < alike.length) shown.push(detailOf(track));
    alike = still;
  }
  return joinWithDots(...shown);
}
