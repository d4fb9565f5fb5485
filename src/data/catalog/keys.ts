// Parts of keys that both the writer and the readers of a catalogue derive.

import type { CatalogLayout } from '../../music/catalog-layout.ts';
import type { ArtistId } from '../../music/ids.ts';
import { fold } from '../../music/names.ts';
import type { Album } from '../../music/tracks/album.ts';
import type { TrackDetails } from '../../music/tracks/track-fields.ts';

/** In `albums_by_artist`, the artist who has every album. */
export const ALL_ARTISTS = '*' as ArtistId;

/**
 * In `track_by_artist`, where a track also stands under a credit that is none of its artists. So every track
 * is found by its credit, as imports and older buttons need, without showing on a page of that name.
 */
export const creditKeyOf = (creditId: ArtistId): string => `=${creditId}`;

/** Disc, then track number, then title. Tracks without a number come last on their disc. */
export const positionKeyOf = (layout: CatalogLayout, { disc, trackNumber, title }: TrackDetails): string =>
  String(disc ?? 1).padStart(3, '0') +
  String(trackNumber ?? 'none').padStart(4, '0') +
  layout.sortKey(fold(title));

export const albumKeyOf = (layout: CatalogLayout, { name, artists }: Album): string =>
  [name, artists.join(' ')].map((part) => layout.sortKey(fold(part))).join('\n');
