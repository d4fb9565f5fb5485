import { randomUUID } from 'node:crypto';
import pMap from 'p-map';
import type { Listing } from '../../music/catalog.ts';
import { type AlbumId, artistIdOf, type CatalogId, parseTrackId, type TrackId } from '../../music/ids.ts';
import { fold } from '../../music/names.ts';
import type { AlbumListing } from '../../music/tracks/album.ts';
import type { Track } from '../../music/tracks/track.ts';
import type { TrackDetails } from '../../music/tracks/track-fields.ts';
import { shuffled } from '../../support/lists.ts';
import type { Cursor, Page } from '../../support/paging.ts';
import type { Database } from '../cassandra/database.ts';
import { mapPage, readPage, type SortedRows } from '../cassandra/keyset.ts';
import { statement } from '../cassandra/statement.ts';
import { NOTHING_TO_END } from '../ends.ts';
import { creditKeyOf, positionKeyOf } from './keys.ts';
import type { CatalogLayouts } from './layouts.ts';
import { ALL_BUCKETS, bucketOf, TRACK_COLUMNS, type TrackRow, trackFromRow } from './track-rows.ts';

const IN_BUCKET = `SELECT ${TRACK_COLUMNS} FROM track_by_id WHERE catalog_id = ? AND bucket = ?`;
const BY_ID = `${IN_BUCKET} AND track_id = ?`;
const COUNT = 'SELECT COUNT(*) AS count FROM track_by_id WHERE catalog_id = ? AND bucket = ?';
const SOME = `SELECT ${TRACK_COLUMNS} FROM track_by_id WHERE catalog_id = ? AND bucket IN ? LIMIT ?`;
const IN_ARTIST_BUCKET = `SELECT artist_id, ${TRACK_COLUMNS} FROM track_by_artist WHERE catalog_id = ? AND bucket = ?`;
const BY_ARTIST = `${IN_ARTIST_BUCKET} AND artist_id = ?`;
const BY_CREDIT_AND_TITLE = `${IN_ARTIST_BUCKET} AND artist_id IN ? AND title_key = ?`;
const BY_ALBUM = `SELECT ${TRACK_COLUMNS} FROM track_by_album WHERE catalog_id = ? AND bucket = ? AND album_id = ?`;
const BY_GENRE = `SELECT ${TRACK_COLUMNS} FROM track_by_genre WHERE catalog_id = ? AND genre_id = ?`;

export const LOOKUPS_IN_FLIGHT = 32;
const ROWS_PER_READ = 2000;
const ROWS_PER_SAMPLE = 100;
const BUCKETS_AT_ONCE = 8;

type ArtistRow = TrackRow & { artist_id: string };

/** A track has a row for each of its artists, but only one under its credit. */
const isUnderCredit = (row: ArtistRow): boolean =>
  row.artist_id.endsWith(artistIdOf(row.details.artist as string));

/** Questions about a catalogue's tracks. */
export class Tracks {
  readonly ends = NOTHING_TO_END;

  readonly #db: Database;
  readonly #layouts: CatalogLayouts;

  constructor(db: Database, layouts: CatalogLayouts) {
    this.#layouts = layouts;
    this.#db = db;
  }

  async byId(catalogId: CatalogId, id: TrackId): Promise<Track | null> {
    const row = await this.#db.first<TrackRow>(statement(BY_ID, catalogId, bucketOf(id), id));
    return row && trackFromRow(row);
  }

  /** Those that exist, in the order asked. */
  async byIds(catalogId: CatalogId | null, ids: Iterable<TrackId>): Promise<Map<TrackId, Track>> {
    if (!catalogId) return new Map();
    const tracks = await pMap(ids, (id) => this.byId(catalogId, id), { concurrency: LOOKUPS_IN_FLIGHT });
    return new Map(tracks.filter((track) => track !== null).map((track) => [track.id, track]));
  }

  /** Of the rows that are there, whatever the catalogue's totals say. */
  async count(catalogId: CatalogId): Promise<number> {
    const rows = await pMap(
      ALL_BUCKETS,
      (bucket) => this.#db.first<{ count: unknown }>(statement(COUNT, catalogId, bucket)),
      { concurrency: BUCKETS_AT_ONCE },
    );
    return rows.reduce((sum, row) => sum + Number(row?.count), 0);
  }

  /** Tracks with this credit and title, folded, on any album. */
  async byArtistAndTitle(catalogId: CatalogId, { artist, title }: TrackDetails): Promise<Track[]> {
    const id = artistIdOf(artist);
    const titleKey = (await this.#layouts.of(catalogId)).sortKey(fold(title));
    const select = statement(BY_CREDIT_AND_TITLE, catalogId, bucketOf(id), [id, creditKeyOf(id)], titleKey);
    const tracks = (await this.#db.rows<ArtistRow>(select)).filter(isUnderCredit).map(trackFromRow);
    return tracks.filter((track) => fold(track.title) === fold(title));
  }

  async *ofArtist(catalogId: CatalogId, artist: string, pageSize = ROWS_PER_READ): AsyncGenerator<Track[]> {
    const id = artistIdOf(artist);
    const select = statement(BY_ARTIST, catalogId, bucketOf(id), id);
    for await (const rows of this.#db.pages<TrackRow>(select, pageSize)) yield rows.map(trackFromRow);
  }

  async *ofGenre(catalogId: CatalogId, genre: string, pageSize = ROWS_PER_READ): AsyncGenerator<Track[]> {
    const select = statement(BY_GENRE, catalogId, (await this.#layouts.of(catalogId)).genreId(genre));
    for await (const rows of this.#db.pages<TrackRow>(select, pageSize)) yield rows.map(trackFromRow);
  }

  async ofAlbum(catalogId: CatalogId, id: AlbumId): Promise<Track[]> {
    return (await this.#db.rows<TrackRow>(statement(BY_ALBUM, catalogId, bucketOf(id), id))).map(
      trackFromRow,
    );
  }

  /** A few tracks, in no order that means anything. */
  async some(catalogId: CatalogId, limit: number): Promise<Track[]> {
    return (await this.#db.rows<TrackRow>(statement(SOME, catalogId, ALL_BUCKETS, limit))).map(trackFromRow);
  }

  /** Every track once, in small pages, from a random place in each bucket. Any first few pages are a fair sample. */
  async *sample(catalogId: CatalogId): AsyncGenerator<Track[]> {
    const readers = shuffled(ALL_BUCKETS).map((bucket) => this.#fromRandomPlace(catalogId, bucket));
    for (
      let group = readers.splice(0, BUCKETS_AT_ONCE);
      group.length > 0;
      group = readers.splice(0, BUCKETS_AT_ONCE)
    ) {
      const pages = await Promise.all(group.map((reader) => reader.next()));
      readers.push(...group.filter((_, at) => !pages[at]?.done));
      yield pages.flatMap(({ value }) => value ?? []).map(trackFromRow);
    }
  }

  /** Every track, in the same order each time. */
  all(catalogId: CatalogId | null): AsyncGenerator<Track[]> {
    return this.#scan(IN_BUCKET, catalogId);
  }

  /** Every track, with each credit's together. */
  allByArtist(catalogId: CatalogId | null): AsyncGenerator<Track[]> {
    return this.#scan(IN_ARTIST_BUCKET, catalogId, isUnderCredit);
  }

  async pageOfArtist(catalogId: CatalogId, artist: Listing, cursor: Cursor): Promise<Page<Track>> {
    const { sortKey } = await this.#layouts.of(catalogId);
    const artistId = artistIdOf(artist.name);
    const params = [catalogId, bucketOf(artistId), artistId];
    const run = { select: BY_ARTIST, params, keyColumns: ['title_key', 'track_id'], total: artist.count };
    return this.#page(catalogId, run, cursor, (track) => [sortKey(fold(track.title)), track.id]);
  }

  async pageOfGenre(catalogId: CatalogId, genre: Listing, cursor: Cursor): Promise<Page<Track>> {
    const { sortKey, genreId } = await this.#layouts.of(catalogId);
    const keyColumns = ['artist_key', 'title_key', 'track_id'];
    const run = {
      select: BY_GENRE,
      params: [catalogId, genreId(genre.name)],
      keyColumns,
      total: genre.count,
    };
    return this.#page(catalogId, run, cursor, (track) => [
      sortKey(fold(track.artist)),
      sortKey(fold(track.title)),
      track.id,
    ]);
  }

  async pageOfAlbum(
    catalogId: CatalogId,
    { id, tracks }: AlbumListing,
    cursor: Cursor,
  ): Promise<Page<Track>> {
    const layout = await this.#layouts.of(catalogId);
    const run = {
      select: BY_ALBUM,
      params: [catalogId, bucketOf(id), id],
      keyColumns: ['position_key', 'track_id'],
      total: tracks,
    };
    return this.#page(catalogId, run, cursor, (track) => [positionKeyOf(layout, track), track.id]);
  }

  async #page(
    catalogId: CatalogId,
    run: Omit<SortedRows, 'keyOf'>,
    cursor: Cursor,
    key: (track: Track) => unknown[],
  ) {
    const keyOf = async (anchor: string) => {
      const id = parseTrackId(anchor);
      const track = id && (await this.byId(catalogId, id));
      return track ? key(track) : null;
    };
    return mapPage(await readPage<TrackRow>(this.#db, { ...run, keyOf }, cursor), trackFromRow);
  }

  async *#fromRandomPlace(catalogId: CatalogId, bucket: number): AsyncGenerator<TrackRow[], undefined> {
    const first = await this.#db.first<TrackRow>(statement(`${IN_BUCKET} LIMIT 1`, catalogId, bucket));
    if (!first) return;
    // Cassandra sorts UUIDs by their version first.
    const start = randomUUID().replace(/(?<=^.{14})./, `${first.track_id}`.charAt(14));
    for (const side of ['>=', '<'])
      yield* this.#db.pages<TrackRow>(
        statement(`${IN_BUCKET} AND track_id ${side} ?`, catalogId, bucket, start),
        ROWS_PER_SAMPLE,
      );
  }

  async *#scan<Row extends TrackRow>(
    select: string,
    catalogId: CatalogId | null,
    keep?: (row: Row) => boolean,
  ): AsyncGenerator<Track[]> {
    if (!catalogId) return;
    for (const bucket of ALL_BUCKETS) {
      for await (const rows of this.#db.pages<Row>(statement(select, catalogId, bucket), ROWS_PER_READ)) {
        yield (keep ? rows.filter(keep) : rows).map(trackFromRow);
      }
    }
  }
}
