import type { CatalogPlan, Edit, ListEdits, Listing } from '../music/catalog.ts';
import { type ArtistId, artistIdOf, type CatalogId, type GenreId, genreIdOf } from '../music/ids.ts';
import { filingsOf, fold } from '../music/names.ts';
import { listedGenres, type Track } from '../music/track.ts';
import type { Statement } from './statement.ts';
import { bucketOf, detailsBytes, TRACK_COLUMNS, uuidBytes } from './track-rows.ts';

export interface RowWrite extends Statement {
  partition: string;
  isDelete: boolean;
}

interface Table {
  name: string;
  insert: string;
  delete: string;
}

function table(name: string, keys: string[], values: string, markers: string, rowKey?: string): Table {
  const keyColumns = ['catalog_id', ...keys];
  const where = [...keyColumns, ...(rowKey ? [rowKey] : [])].map((key) => `${key} = ?`).join(' AND ');
  return {
    name,
    insert: `INSERT INTO ${name} (${keyColumns.join(', ')}, ${values}) VALUES (${'?, '.repeat(keyColumns.length)}${markers})`,
    delete: `DELETE FROM ${name} WHERE ${where}`,
  };
}

const trackTable = (name: string, keys: string[]) => table(name, keys, TRACK_COLUMNS, '?, ?', 'track_id');

const BY_ID = trackTable('track_by_id', ['bucket']);
const BY_ARTIST = trackTable('track_by_artist', ['bucket', 'artist_id', 'title_key']);
const BY_GENRE = trackTable('track_by_genre', ['genre_id', 'artist_key', 'title_key']);
const ARTISTS = table(
  'artists_by_first_letter',
  ['first_letter', 'sort_key', 'artist_id'],
  'artist, track_count',
  '?, ?',
);
const LETTERS = table('first_letters', ['first_letter'], 'artist_count', '?');
const GENRES = table('genres', ['genre_key'], 'genre, track_count', '?, ?');

/** A row's place: its key after `catalog_id`, and what besides `catalog_id` picks its partition. */
interface Place {
  table: Table;
  within: string | number;
  key: (string | number)[];
}

const samePlace = (a: Place, b: Place) =>
  a.table === b.table && a.key.every((part, index) => part === b.key[index]);

/** Turns edits of one catalogue into the rows to write and delete in each of its tables. */
export class CatalogRows {
  readonly #catalog: Buffer;
  readonly #artistIds = new Map<string, ArtistId>();
  readonly #genreIds = new Map<string, GenreId>();

  constructor(catalogId: CatalogId) {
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

  *ofLists({ artists, genres, letters }: ListEdits): Generator<RowWrite> {
    const named = ({ name, count }: Listing) => [name, count];
    yield* this.#ofListings(
      letters,
      ({ count }) => [count],
      (letter) => [{ table: LETTERS, within: '', key: [letter] }],
    );
    yield* this.#ofListings(genres, named, (genre) => [{ table: GENRES, within: '', key: [fold(genre)] }]);
    yield* this.#ofListings(artists, named, (artist) =>
      filingsOf(artist).map(({ letter, sortKey }) => ({
        table: ARTISTS,
        within: letter,
        key: [letter, sortKey, remembered(this.#artistIds, artist, artistIdOf)],
      })),
    );
  }

  *#ofListings(
    edits: Edit<Listing>[],
    valuesOf: (listing: Listing) => unknown[],
    placesOf: (name: string) => Place[],
  ) {
    for (const { before, after } of edits) {
      if (after) yield* placesOf(after.name).map((place) => this.#insert(place, valuesOf(after)));
      else if (before) yield* placesOf(before.name).map((place) => this.#delete(place));
    }
  }

  #placesOf(track: Track): Place[] {
    const artistId = remembered(this.#artistIds, track.artist, artistIdOf);
    const [idBucket, artistBucket] = [bucketOf(track.id), bucketOf(artistId)];
    const [artistKey, titleKey] = [fold(track.artist), fold(track.title)];
    const places: Place[] = [
      { table: BY_ID, within: idBucket, key: [idBucket] },
      { table: BY_ARTIST, within: artistBucket, key: [artistBucket, artistId, titleKey] },
    ];
    for (const genre of listedGenres(track)) {
      const genreId = remembered(this.#genreIds, genre, genreIdOf);
      places.push({ table: BY_GENRE, within: genreId, key: [genreId, artistKey, titleKey] });
    }
    return places;
  }

  #insert({ table, within, key }: Place, values: unknown[]): RowWrite {
    const params = [this.#catalog, ...key, ...values];
    return { query: table.insert, params, partition: `${table.name} ${within}`, isDelete: false };
  }

  #delete({ table, within, key }: Place, ...rowKey: string[]): RowWrite {
    const params = [this.#catalog, ...key, ...rowKey];
    return { query: table.delete, params, partition: `${table.name} ${within}`, isDelete: true };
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
