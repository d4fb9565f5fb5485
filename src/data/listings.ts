import { LRUCache } from 'lru-cache';
import type { FilledCatalog, Listing } from '../music/catalog.ts';
import { type ArtistId, artistIdOf, type CatalogId, type GenreId, genreIdOf } from '../music/ids.ts';
import { type Filing, filingsOf, fold } from '../music/names.ts';
import { NO_GENRE } from '../music/track.ts';
import type { Cursor, Page } from '../support/paging.ts';
import type { Database } from './database.ts';
import { readPage } from './keyset.ts';
import { statement } from './statement.ts';
import { bucketOf } from './track-rows.ts';

const LETTERS = 'SELECT first_letter AS name, artist_count AS count FROM first_letters WHERE catalog_id = ?';
const ARTISTS =
  'SELECT artist AS name, track_count AS count FROM artists_by_first_letter WHERE catalog_id = ? AND first_letter = ?';
const GENRES = 'SELECT genre AS name, track_count AS count FROM genres WHERE catalog_id = ?';
const NAME_OF_ARTIST =
  'SELECT details.artist AS artist FROM track_by_artist WHERE catalog_id = ? AND bucket = ? AND artist_id = ? LIMIT 1';
const NAME_OF_GENRE =
  'SELECT details.genres AS genres FROM track_by_genre WHERE catalog_id = ? AND genre_id = ? LIMIT 1';

/** Questions about a catalogue's letters, artists and genres. */
export class Listings {
  readonly #db: Database;
  /** An id is the hash of a name, so any spelling once seen leads to the same rows, in any catalogue. */
  readonly #names = new LRUCache<string, string>({
    maxSize: 2_000_000,
    sizeCalculation: (name) => name.length + 50,
  });

  constructor(db: Database) {
    this.#db = db;
  }

  letters(catalogId: CatalogId): Promise<Listing[]> {
    return this.#db.rows(statement(LETTERS, catalogId));
  }

  letter(catalogId: CatalogId, letter: string): Promise<Listing | null> {
    return this.#db.first(statement(`${LETTERS} AND first_letter = ?`, catalogId, letter));
  }

  artist(catalogId: CatalogId, name: string): Promise<Listing | null> {
    const [{ letter, sortKey }] = filingsOf(name) as [Filing];
    const select = `${ARTISTS} AND sort_key = ? AND artist_id = ?`;
    return this.#db.first(statement(select, catalogId, letter, sortKey, artistIdOf(name)));
  }

  genre(catalogId: CatalogId, name: string): Promise<Listing | null> {
    return this.#db.first(statement(`${GENRES} AND genre_key = ?`, catalogId, fold(name)));
  }

  async artistById(catalogId: CatalogId, id: ArtistId): Promise<Listing | null> {
    const name = await this.#nameOfArtist(catalogId, id);
    return name === null ? null : this.artist(catalogId, name);
  }

  async genreById(catalogId: CatalogId, id: GenreId): Promise<Listing | null> {
    const name = await this.#nameOfGenre(catalogId, id);
    return name === null ? null : this.genre(catalogId, name);
  }

  pageOfArtists(
    catalogId: CatalogId,
    letter: Listing,
    descending: boolean,
    cursor: Cursor,
  ): Promise<Page<Listing>> {
    const keyOf = async (id: string) => {
      const name = await this.#nameOfArtist(catalogId, id as ArtistId);
      const filing = name && filingsOf(name).find((candidate) => candidate.letter === letter.name);
      return filing ? [filing.sortKey, id] : null;
    };
    const run = { select: ARTISTS, params: [catalogId, letter.name], keyColumns: ['sort_key', 'artist_id'] };
    return readPage(this.#db, { ...run, total: letter.count, descending, keyOf }, cursor);
  }

  pageOfGenres({ catalogId, genres }: FilledCatalog, cursor: Cursor): Promise<Page<Listing>> {
    const keyOf = async (id: string) => {
      const name = await this.#nameOfGenre(catalogId, id as GenreId);
      return name === null ? null : [fold(name)];
    };
    const run = { select: GENRES, params: [catalogId], keyColumns: ['genre_key'], total: genres, keyOf };
    return readPage(this.#db, run, cursor);
  }

  #nameOfArtist(catalogId: CatalogId, id: ArtistId): Promise<string | null> {
    return this.#nameOf(id, async () => {
      const row = await this.#db.first<{ artist: string }>(
        statement(NAME_OF_ARTIST, catalogId, bucketOf(id), id),
      );
      return row?.artist ?? null;
    });
  }

  #nameOfGenre(catalogId: CatalogId, id: GenreId): Promise<string | null> {
    return this.#nameOf(id, async () => {
      const row = await this.#db.first<{ genres: string[] | null }>(statement(NAME_OF_GENRE, catalogId, id));
      return row && (row.genres?.find((genre) => genreIdOf(genre) === id) ?? NO_GENRE);
    });
  }

  async #nameOf(id: string, read: () => Promise<string | null>): Promise<string | null> {
    const name = this.#names.get(id) ?? (await read());
    if (name !== null) this.#names.set(id, name);
    return name;
  }
}
