import { LRUCache } from 'lru-cache';
import type { FilledCatalog, Listing } from '../../music/catalog.ts';
import { type ArtistId, artistIdOf, type CatalogId, type GenreId, genreIdOf } from '../../music/ids.ts';
import { type Filing, filingsOf } from '../../music/names.ts';
import { leadArtistOf } from '../../music/tracks/credits.ts';
import type { Track } from '../../music/tracks/track.ts';
import type { Cursor, Page } from '../../support/paging.ts';
import type { Database } from '../cassandra/database.ts';
import { mapPage, readPage } from '../cassandra/keyset.ts';
import { statement } from '../cassandra/statement.ts';
import { NOTHING_TO_END } from '../ends.ts';
import { creditKeyOf } from './keys.ts';
import type { CatalogLayouts } from './layouts.ts';
import { bucketOf, TRACK_COLUMNS, type TrackRow, trackFromRow } from './track-rows.ts';

const LETTERS = 'SELECT first_letter AS name, artist_count AS count FROM first_letters WHERE catalog_id = ?';
const ARTISTS =
  'SELECT artist AS name, track_count AS count FROM artists_by_first_letter WHERE catalog_id = ? AND first_letter = ?';
const GENRES = 'SELECT genre AS name, track_count AS count, spellings FROM genres WHERE catalog_id = ?';
const ANY_TRACK_OF_ARTIST = `SELECT ${TRACK_COLUMNS} FROM track_by_artist WHERE catalog_id = ? AND bucket = ? AND artist_id = ? LIMIT 1`;

type GenreRow = { name: string; count: number; spellings: string | null };

const genreFromRow = ({ name, count, spellings }: GenreRow): Listing => ({
  name,
  count,
  spellings: spellings ? (JSON.parse(spellings) as [string, number][]) : [[name, count]],
});

/** Questions about a catalogue's letters, artists and genres. */
export class Listings {
  readonly ends = NOTHING_TO_END;

  readonly #db: Database;
  readonly #layouts: CatalogLayouts;
  /** An id is the hash of a name, so any spelling once seen leads to the same rows, in any catalogue. */
  readonly #names = new LRUCache<string, string>({
    maxSize: 2_000_000,
    sizeCalculation: (name) => name.length + 50,
  });

  constructor(db: Database, layouts: CatalogLayouts) {
    this.#layouts = layouts;
    this.#db = db;
  }

  letters(catalogId: CatalogId): Promise<Listing[]> {
    return this.#db.rows(statement(LETTERS, catalogId));
  }

  letter(catalogId: CatalogId, letter: string): Promise<Listing | null> {
    return this.#db.first(statement(`${LETTERS} AND first_letter = ?`, catalogId, letter));
  }

  async artist(catalogId: CatalogId, name: string): Promise<Listing | null> {
    const [{ letter, folded }] = filingsOf(name) as [Filing];
    const sortKey = (await this.#layouts.of(catalogId)).sortKey(folded);
    const select = `${ARTISTS} AND sort_key = ? AND artist_id = ?`;
    return this.#db.first(statement(select, catalogId, letter, sortKey, artistIdOf(name)));
  }

  artistsUnder(catalogId: CatalogId, letter: string): AsyncGenerator<Listing[]> {
    return this.#db.pages(statement(ARTISTS, catalogId, letter), 2000);
  }

  async genre(catalogId: CatalogId, name: string): Promise<Listing | null> {
    const key = (await this.#layouts.of(catalogId)).genreKey(name);
    const row = await this.#db.first<GenreRow>(statement(`${GENRES} AND genre_key = ?`, catalogId, key));
    return row && genreFromRow(row);
  }

  /** The id of a credit of several artists leads to the first of them. */
  async artistById(catalogId: CatalogId, id: ArtistId): Promise<Listing | null> {
    const name = await this.#nameOfArtist(catalogId, id);
    const artist = name === null ? null : await this.artist(catalogId, name);
    if (artist) return artist;
    const credited = await this.#anyTrack(catalogId, id, creditKeyOf(id));
    return credited && this.artist(catalogId, leadArtistOf(credited));
  }

  /** The id may be that of any of its spellings. */
  async genreById(catalogId: CatalogId, id: GenreId): Promise<Listing | null> {
    const name = await this.#nameOfGenre(catalogId, id);
    return name === null ? null : this.genre(catalogId, name);
  }

  async pageOfArtists(
    catalogId: CatalogId,
    letter: Listing,
    descending: boolean,
    cursor: Cursor,
  ): Promise<Page<Listing>> {
    const { sortKey } = await this.#layouts.of(catalogId);
    const keyOf = async (id: string) => {
      const name = await this.#nameOfArtist(catalogId, id as ArtistId);
      const filing = name && filingsOf(name).find((candidate) => candidate.letter === letter.name);
      return filing ? [sortKey(filing.folded), id] : null;
    };
    const run = { select: ARTISTS, params: [catalogId, letter.name], keyColumns: ['sort_key', 'artist_id'] };
    const from = cursor.move === 'jump' ? { ...cursor, anchor: sortKey(cursor.anchor) } : cursor;
    return readPage(this.#db, { ...run, total: letter.count, descending, keyOf }, from);
  }

  async pageOfGenres({ catalogId, genres }: FilledCatalog, cursor: Cursor): Promise<Page<Listing>> {
    const { genreKey } = await this.#layouts.of(catalogId);
    const keyOf = async (id: string) => {
      const name = await this.#nameOfGenre(catalogId, id as GenreId);
      return name === null ? null : [genreKey(name)];
    };
    const run = { select: GENRES, params: [catalogId], keyColumns: ['genre_key'], total: genres, keyOf };
    return mapPage(await readPage<GenreRow>(this.#db, run, cursor), genreFromRow);
  }

  async #anyTrack(catalogId: CatalogId, id: ArtistId, key: string): Promise<Track | null> {
    const row = await this.#db.first<TrackRow>(statement(ANY_TRACK_OF_ARTIST, catalogId, bucketOf(id), key));
    return row && trackFromRow(row);
  }

  #nameOfArtist(catalogId: CatalogId, id: ArtistId): Promise<string | null> {
    return this.#nameOf(id, async () => {
      const track = await this.#anyTrack(catalogId, id, id);
      const artists = track ? (await this.#layouts.of(catalogId)).artistsOf(track) : [];
      return artists.find((artist) => artistIdOf(artist) === id) ?? null;
    });
  }

  /** Genres are few, and a button may hold any spelling's id, so they are read through. */
  #nameOfGenre(catalogId: CatalogId, id: GenreId): Promise<string | null> {
    return this.#nameOf(id, async () => {
      for await (const rows of this.#db.pages<GenreRow>(statement(GENRES, catalogId), 2000)) {
        const spellings = rows.flatMap((row) => genreFromRow(row).spellings ?? []);
        const found = spellings.find(([spelling]) => genreIdOf(spelling) === id);
        if (found) return found[0];
      }
      return null;
    });
  }

  async #nameOf(id: string, read: () => Promise<string | null>): Promise<string | null> {
    const name = this.#names.get(id) ?? (await read());
    if (name !== null) this.#names.set(id, name);
    return name;
  }
}
