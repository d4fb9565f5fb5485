import type { types } from 'cassandra-driver';
import type { FilledCatalog } from '../../music/catalog.ts';
import type { AlbumId, ArtistId, CatalogId } from '../../music/ids.ts';
import { type Album, type AlbumListing, albumOf } from '../../music/tracks/album.ts';
import type { Cursor, Page } from '../../support/paging.ts';
import type { Database } from '../cassandra/database.ts';
import { mapPage, readPage } from '../cassandra/keyset.ts';
import { statement } from '../cassandra/statement.ts';
import { NOTHING_TO_END } from '../ends.ts';
import { ALL_ARTISTS, albumKeyOf } from './keys.ts';
import type { CatalogLayouts } from './layouts.ts';
import { bucketOf, TRACK_COLUMNS, type TrackRow, trackFromRow } from './track-rows.ts';

const OF_ARTIST = 'FROM albums_by_artist WHERE catalog_id = ? AND bucket = ? AND artist_id = ?';
const LISTINGS = `SELECT listing ${OF_ARTIST}`;
const COUNT = `SELECT count(*) AS count ${OF_ARTIST}`;
const ANY_TRACK = `SELECT ${TRACK_COLUMNS} FROM track_by_album WHERE catalog_id = ? AND bucket = ? AND album_id = ? LIMIT 1`;

type AlbumRow = { listing: string };

const listingFromRow = ({ listing }: AlbumRow) => JSON.parse(listing) as AlbumListing;

const keyOfArtist = (catalogId: CatalogId, artistId: ArtistId) => [catalogId, bucketOf(artistId), artistId];

/** Questions about a catalogue's albums. */
export class Albums {
  readonly ends = NOTHING_TO_END;

  readonly #db: Database;
  readonly #layouts: CatalogLayouts;

  constructor(db: Database, layouts: CatalogLayouts) {
    this.#db = db;
    this.#layouts = layouts;
  }

  async find(catalogId: CatalogId, album: Album): Promise<AlbumListing | null> {
    const sortKey = albumKeyOf(await this.#layouts.of(catalogId), album);
    const select = `${LISTINGS} AND sort_key = ? AND album_id = ?`;
    const row = await this.#db.first<AlbumRow>(
      statement(select, ...keyOfArtist(catalogId, ALL_ARTISTS), sortKey, album.id),
    );
    return row && listingFromRow(row);
  }

  async byId(catalogId: CatalogId, id: AlbumId): Promise<AlbumListing | null> {
    const album = await this.#named(catalogId, id);
    return album && this.find(catalogId, album);
  }

  async countOfArtist(catalogId: CatalogId, artistId: ArtistId): Promise<number> {
    const select = statement(COUNT, ...keyOfArtist(catalogId, artistId));
    return (await this.#db.first<{ count: types.Long }>(select))?.count.toNumber() ?? 0;
  }

  /** Of one artist's albums, or of all. */
  async page(
    { catalogId, albums }: FilledCatalog,
    artistId: ArtistId | null,
    cursor: Cursor,
  ): Promise<Page<AlbumListing>> {
    const layout = await this.#layouts.of(catalogId);
    const run = {
      select: LISTINGS,
      params: keyOfArtist(catalogId, artistId ?? ALL_ARTISTS),
      keyColumns: ['sort_key', 'album_id'],
      total: artistId ? await this.countOfArtist(catalogId, artistId) : albums,
      keyOf: async (id: string) => {
        const album = id && (await this.#named(catalogId, id as AlbumId));
        return album ? [albumKeyOf(layout, album), id] : null;
      },
    };
    return mapPage(await readPage<AlbumRow>(this.#db, run, cursor), listingFromRow);
  }

  async #named(catalogId: CatalogId, id: AlbumId): Promise<Album | null> {
    const row = await this.#db.first<TrackRow>(statement(ANY_TRACK, catalogId, bucketOf(id), id));
    return row && albumOf(trackFromRow(row));
  }
}
