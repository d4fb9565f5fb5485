import { fitToLimits } from '../../discord/replies/fit.ts';
import { button, card, type Message, row, section, withPicture } from '../../discord/replies/message.ts';
import { bold, escapeText, heading, joinWithDots, lines, subtext } from '../../discord/replies/text.ts';
import { artistIdOf } from '../../music/ids.ts';
import { type Album, type AlbumListing, yearOf } from '../../music/tracks/album.ts';
import type { Track } from '../../music/tracks/track.ts';
import type { Page } from '../../support/paging.ts';
import { pluralize } from '../../support/words.ts';
import { sizeText } from '../playlists/playlists.ts';
import { type CursorParts, keyedButtons, letterJump, OPENING, rangeOf } from '../shared/paging.ts';
import { routes } from '../shared/routes.ts';
import { addAllButton, playButton } from '../shared/track-text.ts';
import type { AudioFacts } from './cover.ts';
import { detailsSelect, trackSections } from './tracks.ts';

export const albumLabel = ({ name, artists }: Album): string => `${name} — ${artists.join(', ')}`;

const factsOf = (album: AlbumListing, width: number): string =>
  joinWithDots(
    escapeText(album.artists.join(', '), width),
    String(yearOf(album) ?? ''),
    sizeText({ ...album, entries: album.tracks }),
  );

function noAlbums(artist: string | null): Message {
  if (artist === null)
    return card(
      'plain',
      'No track here names an album. An admin can import a file that has an album column.',
    );
  const tracks = button('Tracks', routes.artistTracks.id(artistIdOf(artist), ...OPENING));
  return card('plain', `${bold(artist)} has no album of their own here, only tracks.`, row(tracks));
}

/** Of one artist, or of the whole catalogue. */
export function albumList(artist: string | null, page: Page<AlbumListing>): Message {
  const artistId = artist === null ? null : artistIdOf(artist);
  const routeTo = (...cursor: CursorParts) => routes.albums.id(artistId, ...cursor);
  if (page.total === 0) return noAlbums(artist);
  return fitToLimits((width) =>
    card(
      'plain',
      lines(
        heading(artist === null ? 'Albums' : `Albums of ${escapeText(artist, width)}`),
        subtext(joinWithDots(pluralize(page.total, 'album'), rangeOf(page))),
      ),
      ...page.items.map((album) =>
        section(
          lines(bold(album.name, width), subtext(factsOf(album, width))),
          button('Tracks', routes.albumTracks.id(album.id, ...OPENING)),
        ),
      ),
      keyedButtons(page, ({ id }) => id, routeTo),
      letterJump(page, 'albums from', routeTo),
    ),
  );
}

export function albumTracks(album: AlbumListing, page: Page<Track>, audio: AudioFacts): Message {
  const hasDiscs = page.items.some(({ disc }) => disc !== null && disc > 1);
  const numberOf = ({ disc, trackNumber }: Track) =>
    trackNumber === null ? '' : `${hasDiscs ? `${disc ?? 1}-` : ''}${trackNumber}\\. `;
  const others = button('More albums', routes.albums.id(artistIdOf(album.artists[0] ?? ''), ...OPENING));
  const cover = page.items.find((track) => track.cover)?.cover ?? audio.cover;
  const also = [
    audio.mayPlay && playButton('album', album.id),
    page.total > 1 && addAllButton('album', album.id),
    others,
  ];
  return fitToLimits((width) =>
    card(
      'plain',
      withPicture(
        lines(
          heading(escapeText(album.name, width)),
          subtext(joinWithDots(factsOf(album, width), rangeOf(page))),
        ),
        cover,
        'Cover',
      ),
      ...trackSections(page.items, width, (track) => ({
        before: numberOf(track),
        isPlayable: audio.playable.has(track.id),
      })),
      // A cover takes two of a message's 40 components.
      keyedButtons(
        page,
        ({ id }) => id,
        (...cursor) => routes.albumTracks.id(album.id, ...cursor),
        { also, withEnds: false, ...(cover && { room: 3 }) },
      ),
      detailsSelect(page.items),
    ),
  );
}
