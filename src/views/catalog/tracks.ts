import { fitToLimits } from '../../discord/replies/fit.ts';
import {
  type Button,
  button,
  type CardPart,
  card,
  type Message,
  row,
  section,
  select,
} from '../../discord/replies/message.ts';
import { escapeText, heading, joinWithDots, lines, subtext } from '../../discord/replies/text.ts';
import type { Listing } from '../../music/catalog.ts';
import { artistIdOf, genreIdOf, type TrackId } from '../../music/ids.ts';
import type { Track } from '../../music/tracks/track.ts';
import type { NumberedPage, Page } from '../../support/paging.ts';
import { pluralize } from '../../support/words.ts';
import {
  type CursorParts,
  keyedButtons,
  letterJump,
  numberedButtons,
  OPENING,
  rangeOf,
} from '../shared/paging.ts';
import { routes } from '../shared/routes.ts';
import {
  addAllButton,
  playButton,
  type RowExtras,
  trackDescription,
  trackRow,
} from '../shared/track-text.ts';
import type { AudioFacts } from './cover.ts';

interface TrackList {
  title: (width: number) => string;
  facts: string;
  page: Page<Track>;
  audio: AudioFacts;
  buttons: CardPart;
  /** A message has room for one select: this one, or else the tracks' details. */
  jump?: CardPart;
  remark?: (track: Track) => string;
}

export const trackSections = (tracks: Track[], width: number, extras: (track: Track) => RowExtras) =>
  tracks.map((track) =>
    section(trackRow(track, tracks, width, extras(track)), button('Add', routes.add.id(track.id, null))),
  );

export function detailsSelect(tracks: Track[]): CardPart {
  const options = tracks.map((track) => ({
    label: track.title,
    description: trackDescription(track, tracks),
    value: track.id,
  }));
  return options.length > 0 && select(routes.track.id(null), 'Details of a track…', options);
}

const trackList = ({ title, facts, page, audio, buttons, jump, remark }: TrackList): Message =>
  fitToLimits((width) =>
    card(
      'plain',
      lines(heading(title(width)), subtext(joinWithDots(facts, rangeOf(page)))),
      ...trackSections(page.items, width, (track) => ({
        after: remark?.(track) ?? null,
        isPlayable: audio.playable.has(track.id),
      })),
      buttons,
      jump || detailsSelect(page.items),
    ),
  );

function listingTracks(
  { name }: Listing,
  page: Page<Track>,
  audio: AudioFacts,
  sortedBy: string,
  routeTo: (...cursor: CursorParts) => string,
  also: (Button | false)[],
) {
  return trackList({
    title: (width) => escapeText(name, width),
    facts: pluralize(page.total, 'track'),
    page,
    audio,
    buttons: keyedButtons(page, ({ id }) => id, routeTo, { also }),
    jump: letterJump(page, `${sortedBy} from`, routeTo),
  });
}

export function artistTracks(
  artist: Listing,
  page: Page<Track>,
  audio: AudioFacts,
  hasAlbums: boolean,
): Message {
  const id = artistIdOf(artist.name);
  const albums = hasAlbums && button('Albums', routes.albums.id(id, ...OPENING));
  return listingTracks(artist, page, audio, 'titles', (...cursor) => routes.artistTracks.id(id, ...cursor), [
    audio.mayPlay && playButton('artist', id),
    page.total > 1 && addAllButton('artist', id),
    albums,
  ]);
}

export const genreTracks = (genre: Listing, page: Page<Track>, audio: AudioFacts): Message =>
  listingTracks(
    genre,
    page,
    audio,
    'artists',
    (...cursor) => routes.genreTracks.id(genreIdOf(genre.name), ...cursor),
    [audio.mayPlay && playButton('genre', genreIdOf(genre.name))],
  );

const addPage = ({ items }: Page<Track>): Button[] =>
  items.length > 1 ? [button('Add all', routes.addPage.id())] : [];

export function searchResults(
  query: string,
  page: NumberedPage<Track>,
  found: { quality: string; more: boolean },
  audio: AudioFacts,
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
    audio,
    buttons: routes.search.fits(query, page.pages, 'n')
      ? numberedButtons(page, (number, tag) => routes.search.id(query, number, tag), addPage(page))
      : row(...addPage(page)),
  });
}

export function hotTracks(
  page: NumberedPage<Track>,
  stars: ReadonlyMap<TrackId, number>,
  audio: AudioFacts,
): Message {
  if (page.total === 0)
    return card('plain', 'No track has a star right now. Give one with `/star`, and it shows up here.');
  return trackList({
    title: () => 'Hot tracks',
    facts: joinWithDots(pluralize(page.total, 'track'), 'most stars first'),
    page,
    audio,
    buttons: numberedButtons(page, routes.hot.id, addPage(page)),
    remark: ({ id }) => `★ ${pluralize(stars.get(id) ?? 0, 'star')}`,
  });
}
