import { type Button, button, linkButton } from '../../discord/replies/message.ts';
import { bold, escapeText, joinWithDots, lines, subtext } from '../../discord/replies/text.ts';
import { listenLink } from '../../music/links/links.ts';
import { type Credited, creditOf, UNKNOWN_ARTIST } from '../../music/tracks/credits.ts';
import { formatLength } from '../../music/tracks/lengths.ts';
import type { Track } from '../../music/tracks/track.ts';
import type { TrackDetails } from '../../music/tracks/track-fields.ts';
import { clip } from '../../support/clip.ts';
import { differenceOf } from './differences.ts';
import { type PlayKind, routes } from './routes.ts';

type Named = Pick<TrackDetails, 'artist' | 'title' | 'seconds'> & Partial<Credited>;

const creditText = ({ artist, artists = [] }: Named): string => creditOf({ artist, artists });

export const PLAYABLE_MARK = '▶';
const MIN_ARTIST_LENGTH = 30;
const MAX_DESCRIBED_ARTIST = 60;

const lengthText = ({ seconds }: Named): string | null => (seconds === null ? null : formatLength(seconds));

export const trackName = (track: Named, width: number): string =>
  bold(track.title, width) +
  (track.artist === UNKNOWN_ARTIST ? '' : ` by ${escapeText(creditText(track), width)}`);

export interface RowExtras {
  before?: string;
  after?: string | null;
  isPlayable?: boolean;
}

/** Two lines: the title, then artist, length and link in small type, with what sets it apart in its list. */
export function trackRow(track: Track, list: Track[], width: number, extra: RowExtras = {}): string {
  const link = `[Listen](${listenLink(track, Math.max(150, width * 2))})`;
  return lines(
    `${extra.before ?? ''}${bold(track.title, width)}`,
    subtext(
      joinWithDots(
        escapeText(creditOf(track), width),
        escapeText(differenceOf(track, list), width),
        lengthText(track),
        link,
        extra.isPlayable && `${PLAYABLE_MARK} plays here`,
        extra.after,
      ),
    ),
  );
}

/** For a select's option, which stands under the track's title. */
export const trackDescription = (track: Track, list: Track[]): string =>
  joinWithDots(
    clip(creditOf(track), MAX_DESCRIBED_ARTIST),
    list.some((other) => other.id !== track.id && other.title === track.title) && lengthText(track),
    differenceOf(track, list),
  );

export const playButton = (kind: PlayKind, id: string): Button =>
  button('Play', routes.play.id(kind, id), { style: 'Success' });

export const addAllButton = (kind: 'album' | 'artist', id: string): Button =>
  button('Add all', routes.addAll.id(kind, id));

/** A card's way to hear a track: a button or, where Discord takes none for the address, a link in the text. */
export function listenOffer(track: TrackDetails): { button: Button | null; text: string | null } {
  const link = listenLink(track);
  const listen = linkButton('Listen', link);
  return { button: listen, text: listen ? null : `[Listen](${link})` };
}

/** Plain text for a suggestion. A long title gives way first, so that the artist is always seen. */
export function trackLabel(track: Named, max: number, prefix = ''): string {
  const length = lengthText(track);
  const suffix = length ? ` (${length})` : '';
  const room = max - prefix.length - suffix.length - ' — '.length;
  const artist = clip(creditText(track), Math.max(MIN_ARTIST_LENGTH, room - track.title.length));
  return `${prefix}${clip(track.title, room - artist.length)} — ${artist}${suffix}`;
}
