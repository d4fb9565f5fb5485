import type { CatalogPlan, Edit, ListEdits } from '../../music/catalog.ts';
import type { CatalogLayout } from '../../music/catalog-layout.ts';
import { type ArtistId, artistIdOf, type CatalogId, type GenreId } from '../../music/ids.ts';
import { filingsOf, fold } from '../../music/names.ts';
import type { AlbumListing } from '../../music/tracks/album.ts';
import type { Track } from '../../music/tracks/track.ts';
import type { Statement } from '../cassandra/statement.ts';
import { ALL_ARTISTS, albumKeyOf, creditKeyOf, positionKeyOf } from './keys.ts';
import { ALL_BUCKETS, bucketOf, detailsBytes, TRACK_COLUMNS, uuidBytes } from './track-rows.ts';

export interface RowWrite extends Statement {
  partition: string;
  isDelete: boolean;
}

interface Table {
  name: string;
  insert: string;
  delete: string;
  /** Names of its partitions, made once: a new string for each row slows an import down. */
  buckets: string[];
}

function table(name: string, keys: string[], values: string, markers: string, rowKey?: string): Table {
  const keyColumns = ['catalog_id', ...keys];
  const where = [...keyColumns, ...(rowKey ? [rowKey] : [])].map((key) => `${key} = ?`).join(' AND ');
  return {
    name,
    insert: `INSERT INTO ${name} (${keyColumns.join(', ')}, ${values}) VALUES (${'?, '.repeat(keyColumns.length)}${markers})`,
    delete: `DELETE FROM ${name} WHERE ${where}`,
    buckets: ALL_BUCKETS.map((bucket) => `${name} ${bucket}`),
  };
}

const trackTable = (name: string, keys: string[]) => table(name, keys, TRACK_COLUMNS, '?, ?', 'track_id');

const BY_ID = trackTable('track_by_id', ['bucket']);
const BY_ARTIST = trackTable('track_by_artist', ['bucket', 'artist_id', 'title_key']);
const BY_GENRE = trackTable('track_by_genre', ['genre_id', 'artist_key', 'title_key']);
const BY_ALBUM = trackTable('track_by_album', ['bucket', 'album_id', 'position_key']);
const ALBUMS = table('albums_by_artist', ['bucket', 'artist_id', 'sort_key', 'album_id'], 'listing', '?');
const ARTISTS = table(
  'artists_by_first_letter',
  ['first_letter', 'sort_key', 'artist_id'],
  'artist, track_count',
  '?, ?',
);
const LETTERS = table('first_letters', ['first_letter'], 'artist_count', '?');
const GENRES = table('genres', ['genre_key'], 'genre, track_count, spellings', '?, ?, ?');

/** A row's place: its key after `catalog_id`, and a name for its partition. */
interface Place {
  table: Table;
  partition: string;
  key: (string | number)[];
}

function inBucket(table: Table, id: Parameters<typeof bucketOf>[0], ...rest: string[]): Place {
  const bucket = bucketOf(id);
  return { table, partition: table.buckets[bucket] as string, key: [bucket, ...rest] };
}

const samePlace = (a: Place, b: Place) =>
  a.table === b.table && a.key.every((part, index) => part === b.key[index]);

/** Turns edits of one catalogue into the rows to write and delete in each of its tables. */
export class CatalogRows {
  readonly #catalog: Buffer;
  readonly #layout: CatalogLayout;
  readonly #artistIds = new Map<string, ArtistId>();
  readonly #genreIds = new Map<string, GenreId>();

  constructor(catalogId: CatalogId, layout: CatalogLayout) {
    this.#layout = layout;
    this.#catalog = uuidBytes(catalogId);
  }

  *ofPlan(plan: CatalogPlan): Generator<RowWrite> {
    for (const edit of plan.tracks) yield* this.ofTrack(edit);
    yield* this.ofLists(plan);
  }

  ofTrack({ before, after }: Edit<Track>): RowWrite[] {
    const places = after ? this.#placesOf(after) : [];
    const values = after ? [uuidBytes(after.id), detailsBytes(after)] : [];
    const writes = places.map((place) => this.#insert(place, values));
    if (!before) return writes;
    const vacated = this.#placesOf(before).filter((old) => !places.some((place) => samePlace(old, place)));
    return [...writes, ...vacated.map((place) => this.#delete(place, before.id))];
  }

  *ofLists({ artists, albums, genres, letters }: ListEdits): Generator<RowWrite> {
    const { genreKey, sortKey } = this.#layout;
    yield* this.#ofListings(
      letters,
      ({ count }) => [count],
      ({ name }) => [{ table: LETTERS, partition: LETTERS.name, key: [name] }],
    );
    yield* this.#ofListings(
      genres,
      ({ name, count, spellings }) => [name, count, JSON.stringify(spellings ?? [[name, count]])],
      ({ name }) => [{ table: GENRES, partition: GENRES.name, key: [genreKey(name)] }],
    );
    yield* this.#ofListings(
      artists,
      ({ name, count }) => [name, count],
      ({ name }) =>
        filingsOf(name).map(({ letter, folded }) => ({
          table: ARTISTS,
          partition: `${ARTISTS.name} ${letter}`,
          key: [letter, sortKey(folded), this.#artistIdOf(name)],
        })),
    );
    yield* this.#ofListings(
      albums,
      (album) => [JSON.stringify(album)],
      (album) => this.#placesOfAlbum(album),
    );
  }

  *#ofListings<T>(edits: Edit<T>[], valuesOf: (listing: T) => unknown[], placesOf: (listing: T) => Place[]) {
    for (const { before, after } of edits) {
      if (after) yield* placesOf(after).map((place) => this.#insert(place, valuesOf(after)));
      else if (before) yield* placesOf(before).map((place) => this.#delete(place));
    }
  }

  #placesOfAlbum(album: AlbumListing): Place[] {
    const sortKey = albumKeyOf(this.#layout, album);
    return [ALL_ARTISTS, ...album.artists.map((artist) => this.#artistIdOf(artist))].map((artistId) =>
      inBucket(ALBUMS, artistId, artistId, sortKey, album.id),
    );
  }

  #placesOf(track: Track): Place[] {
    const layout = this.#layout;
    const [artistKey, titleKey] = [layout.sortKey(fold(track.artist)), layout.sortKey(fold(track.title))];
    const places = [inBucket(BY_ID, track.id)];
    const creditId = this.#artistIdOf(track.artist);
    const artistIds = layout
      .artistsOf(track)
      .map((name) => (name === track.artist ? creditId : this.#artistIdOf(name)));
    for (const id of artistIds) places.push(inBucket(BY_ARTIST, id, id, titleKey));
    if (!artistIds.includes(creditId))
      places.push(inBucket(BY_ARTIST, creditId, creditKeyOf(creditId), titleKey));
    for (const genre of layout.genresOf(track)) {
      const genreId = remembered(this.#genreIds, genre, layout.genreId);
      places.push({ table: BY_GENRE, partition: genreId, key: [genreId, artistKey, titleKey] });
    }
    const album = layout.albumOf(track);
    if (album) places.push(inBucket(BY_ALBUM, album.id, album.id, positionKeyOf(layout, track)));
    return places;
  }

  #artistIdOf(artist: string): ArtistId {
    return remembered(this.#artistIds, artist, artistIdOf);
  }

  #insert({ table, partition, key }: Place, values: unknown[]): RowWrite {
    const params = [this.#catalog, ...key, ...values];
    return { query: table.insert, params, partition, isDelete: false };
  }

  #delete({ table, partition, key }: Place, ...rowKey: string[]): RowWrite {
    const params = [this.#catalog, ...key, ...rowKey];
    return { query: table.delete, params, partition, isDelete: true };
  }
}

function remembered<Id>(ids: Map<string, Id>, name: string, idOf: (name: string) => Id): Id {
  let id = ids.get(name);
  if (id === undefined) {
    id = idOf(name);
    ids.set(name, id);
  }
  return id;
}
