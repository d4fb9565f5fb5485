import { type Button, linkButton } from '../discord/message.ts';
import { bold, clip, escapeText, joinWithDots, lines, subtext } from '../discord/text.ts';
import { formatLength } from '../music/lengths.ts';
import { listenLink } from '../music/links.ts';
import type { TrackDetails } from '../music/track-fields.ts';

type Named = Pick<TrackDetails, 'artist' | 'title' | 'seconds'>;

const MIN_ARTIST_LENGTH = 30;

const lengthText = ({ seconds }: Named): string | null => (seconds === null ? null : formatLength(seconds));

export const trackName = (track: Named, width: number): string =>
  `${bold(track.title, width)} by ${escapeText(track.artist, width)}`;

/** Two lines: the title, then artist, length and link in small type. */
export function trackRow(
  track: TrackDetails,
  width: number,
  extra: { before?: string; after?: string | null } = {},
): string {
  const link = `[Listen](${listenLink(track, Math.max(150, width * 2))})`;
  return lines(
    `${extra.before ?? ''}${bold(track.title, width)}`,
    subtext(joinWithDots(escapeText(track.artist, width), lengthText(track), link, extra.after)),
  );
}

/** A card's way to hear a track: a button or, where Discord takes none for the address, a link in the text. */
export function listenOffer(track: TrackDetails): { button: Button | null; text: string | null } {
  const link = listenLink(track);
  const button = linkButton('Listen', link);
  return { button, text: button ? null : `[Listen](${link})` };
}

/** Plain text for a suggestion. A long title gives way first, so that the artist is always seen. */
export function trackLabel(track: Named, max: number, prefix = ''): string {
  const length = lengthText(track);
  const suffix = length ? ` (${length})` : '';
  const room = max - prefix.length - suffix.length - ' — '.length;
  const artist = clip(track.artist, Math.max(MIN_ARTIST_LENGTH, room - track.title.length));
  return `${prefix}${clip(track.title, room - artist.length)} — ${artist}${suffix}`;
}
