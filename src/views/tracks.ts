import {
  button,
  type CardPart,
  card,
  fitToLimits,
  type Message,
  row,
  section,
  select,
} from '../discord/message.ts';
import { escapeText, heading, joinWithDots, lines, memberName, subtext } from '../discord/text.ts';
import type { Listing } from '../music/catalog.ts';
import { artistIdOf, genreIdOf, type TrackId, type UserId } from '../music/ids.ts';
import { formatLength } from '../music/lengths.ts';
import { ownLink } from '../music/links.ts';
import { listedGenres, type Track } from '../music/track.ts';
import type { NumberedPage, Page } from '../support/paging.ts';
import { pluralize } from '../support/words.ts';
import { type CursorParts, keyedButtons, letterJump, numberedButtons, OPENING, rangeOf } from './paging.ts';
import { OPEN, routes } from './routes.ts';
import { listenOffer, trackRow } from './track-text.ts';

interface TrackList {
  title: (width: number) => string;
  facts: string;
  page: Page<Track>;
  buttons: CardPart;
  /** A message has room for one select: this one, or else the tracks' details. */
  jump?: CardPart;
  remark?: (track: Track) => string;
}

function trackList({ title, facts, page, buttons, jump, remark }: TrackList): Message {
  const details = page.items.map((track) => ({
    label: track.title,
    description: track.artist,
    value: track.id,
  }));
  return fitToLimits((width) =>
    card(
      'plain',
      lines(heading(title(width)), subtext(joinWithDots(facts, rangeOf(page)))),
      ...page.items.map((track) =>
        section(
          trackRow(track, width, { after: remark?.(track) ?? null }),
          button('Add', routes.add.id(track.id, null)),
        ),
      ),
      buttons,
      jump || (details.length > 0 && select(routes.track.id(null), 'Details of a track…', details)),
    ),
  );
}

function listingTracks(
  { name }: Listing,
  page: Page<Track>,
  sortedBy: string,
  routeTo: (...cursor: CursorParts) => string,
) {
  return trackList({
    title: (width) => escapeText(name, width),
    facts: pluralize(page.total, 'track'),
    page,
    buttons: keyedButtons(page, ({ id }) => id, routeTo),
    jump: letterJump(page, `${sortedBy} from`, routeTo),
  });
}

export const artistTracks = (artist: Listing, page: Page<Track>): Message =>
  listingTracks(artist, page, 'titles', (...cursor) =>
    routes.artistTracks.id(artistIdOf(artist.name), ...cursor),
  );

export const genreTracks = (genre: Listing, page: Page<Track>): Message =>
  listingTracks(genre, page, 'artists', (...cursor) =>
    routes.genreTracks.id(genreIdOf(genre.name), ...cursor),
  );

export function searchResults(
  query: string,
  page: NumberedPage<Track>,
  found: { quality: string; more: boolean },
): Message {
  const matches = pluralize(page.total, 'match', 'matches');
  const facts = {
    match: found.more ? `The best ${matches}; add a word to narrow them down` : matches,
    typo: `${matches}, allowing for a typo`,
  }[found.quality];
  return trackList({
    title: (width) => `Search: ${escapeText(query, width)}`,
    facts: facts ?? 'Nothing matches. These are the nearest',
    page,
    buttons:
      routes.search.fits(query, page.pages, 'n') &&
      numberedButtons(page, (number, tag) => routes.search.id(query, number, tag)),
  });
}

export function hotTracks(page: NumberedPage<Track>, stars: ReadonlyMap<TrackId, number>): Message {
  if (page.total === 0)
    return card('plain', 'No track has a star right now. Give one with `/star`, and it shows up here.');
  return trackList({
    title: () => 'Hot tracks',
    facts: joinWithDots(pluralize(page.total, 'track'), 'most stars first'),
    page,
    buttons: numberedButtons(page, routes.hot.id),
    remark: ({ id }) => `★ ${pluralize(stars.get(id) ?? 0, 'star')}`,
  });
}

export interface TrackCard {
  track: Track;
  stars: number;
  isStarred?: boolean;
  note?: string;
  postedBy?: { userId: UserId; name: string };
}

export function trackCard({ track, stars, isStarred, note, postedBy }: TrackCard): Message {
  const listen = listenOffer(track);
  const link = ownLink(track) ? 'opens its link' : 'searches for it';
  return fitToLimits((width) =>
    card(
      note ? 'done' : 'plain',
      note,
      lines(
        heading(escapeText(track.title, width)),
        joinWithDots(escapeText(track.artist, width), track.album && escapeText(track.album, width)),
        joinWithDots(
          listedGenres(track)
            .map((genre) => escapeText(genre, width))
            .join(', '),
          track.seconds !== null && formatLength(track.seconds),
          stars > 0 && `★ ${pluralize(stars, 'star')}`,
        ),
        listen.text,
        subtext(
          postedBy
            ? `Posted by ${memberName(postedBy.userId, postedBy.name)}`
            : `The bot plays no audio: Listen ${link}.`,
        ),
      ),
      row(
        button('Add', routes.add.id(track.id, null), { style: 'Primary' }),
        button('Add to…', routes.addTo.id(track.id, 0, OPEN)),
        button(isStarred ? 'Unstar' : 'Star', routes.star.id(track.id)),
        listen.button,
      ),
      row(
        button('More by this artist', routes.artistTracks.id(artistIdOf(track.artist), ...OPENING)),
        !postedBy && button('Post to channel', routes.postTrack.id(track.id)),
      ),
    ),
  );
}
