import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Edit } from '../../music/catalog.ts';
import type { ArtistId, GenreId, TrackId } from '../../music/ids.ts';
import { type Album, albumOf } from '../../music/tracks/album.ts';
import { artistsOf } from '../../music/tracks/credits.ts';
import { listedGenres, type Track } from '../../music/tracks/track.ts';
import { nothingFound, type SearchResult } from '../matching/find.ts';
import { GenreSpellings } from './genre-spellings.ts';
import { ALBUMS, ARTISTS, GENRES, joinNames, type Named } from './name-kinds.ts';
import { NameTable } from './name-table.ts';
import { SqliteDatabase } from './sqlite.ts';
import type { Listed, TrackHit } from './track-row.ts';
import { type TrackOptions, TrackTable } from './track-table.ts';
import type { WordIndex } from './word-index.ts';

/** The work of one turn of the event loop, counted in bytes of names. */
const WORK_PER_TURN = 4000;
const WORK_PER_EDIT = 40;

/** The searchable copy of one catalogue. Once closed it finds nothing and ignores changes. */
export class TrackIndex {
  readonly #database: SqliteDatabase;
  readonly #tracks: TrackTable;
  readonly #artists: NameTable<Named<ArtistId>>;
  readonly #genres: NameTable<Named<GenreId>>;
  readonly #genreSpellings: GenreSpellings;
  /** Made for the first album, so that a catalogue without any pays nothing. */
  #albums: NameTable<Album> | null;
  #databaseBytes: number;
  /** The catalogue's version that it holds. */
  version: number;

  /** Empty, or what `saveTo` wrote to the file, which it then has to itself. */
  constructor(path?: string) {
    const database = new SqliteDatabase(path);
    this.#database = database;
    this.#tracks = new TrackTable(database);
    this.#artists = new NameTable(database, ARTISTS);
    this.#genres = new NameTable(database, GENRES);
    this.#genreSpellings = new GenreSpellings(database.saved('spellings'));
    this.#albums = database.has(ALBUMS.table) ? new NameTable(database, ALBUMS) : null;
    this.#databaseBytes = database.bytes;
    this.version = database.saved<number>('version') ?? 0;
  }

  get isOpen(): boolean {
    return this.#database.isOpen;
  }

  get bytes(): number {
    if (!this.isOpen) return 0;
    const words = this.#indexes.reduce((sum, index) => sum + index.vocabulary.bytes, 0);
    return this.#databaseBytes + words + this.#tracks.starredBytes + this.#genreSpellings.bytes;
  }

  get #indexes(): WordIndex[] {
    const albums = this.#albums ? [this.#albums.index] : [];
    return [...this.#tracks.indexes, this.#artists.index, this.#genres.index, ...albums];
  }

  /** Adds the tracks, or replaces those with the same ids. */
  put(tracks: Track[], workPerTurn = WORK_PER_TURN): Promise<void> {
    return this.apply(
      tracks.map((after) => ({ before: null, after })),
      workPerTurn,
    );
  }

  /** Works in short turns. Only the id of `before` counts, so an edit may be applied twice. */
  async apply(edits: Edit<Track>[], workPerTurn = WORK_PER_TURN): Promise<void> {
    for (const changes of turnsOf(edits, workPerTurn)) {
      await nextTurn();
      if (!this.isOpen) return;
      this.#database.write(() => this.#change(changes));
      await this.#merge();
    }
  }

  /** Makes searches several times quicker. Worth its time once, at the end of a build. */
  async compact(): Promise<void> {
    if (this.isOpen) for (const index of this.#indexes) index.startCompacting();
    await this.#merge();
  }

  /** Blocks until the whole file is written. */
  saveTo(path: string): void {
    for (const index of this.#indexes) index.save();
    this.#database.save('spellings', this.#genreSpellings);
    this.#database.save('version', this.version);
    this.#database.copyTo(path);
  }

  tracks(query: string, options: TrackOptions): SearchResult<TrackHit> {
    return this.isOpen ? this.#tracks.search(query, options) : nothingFound();
  }

  artists(query: string, limit: number): SearchResult<Named<ArtistId>> {
    return this.isOpen ? this.#artists.search(query, limit) : nothingFound();
  }

  albums(query: string, limit: number): SearchResult<Album> {
    return this.isOpen && this.#albums ? this.#albums.search(query, limit) : nothingFound();
  }

  genres(query: string, limit: number): SearchResult<Named<GenreId>> {
    return this.isOpen ? this.#genres.search(query, limit) : nothingFound();
  }

  close(): void {
    this.#database.close();
  }

  async #merge(): Promise<void> {
    for (const index of this.#indexes) {
      while (this.isOpen && index.merge()) await nextTurn();
    }
    if (this.isOpen) this.#databaseBytes = this.#database.bytes;
  }

  #change(changes: Map<TrackId, Track | null>): void {
    const removed = this.#tracks.remove([...changes.keys()]);
    const added = [...changes.values()].filter((track) => track !== null);
    this.#tracks.add(added);
    this.#artists.remove(artistsIn(removed));
    this.#artists.add(artistsIn(added));
    const genres = this.#genreSpellings.change(
      removed.flatMap((track) => track.genres),
      added.flatMap(listedGenres),
    );
    this.#genres.remove(genres.removed);
    this.#genres.add(genres.added);
    const albums = albumsIn(added);
    if (albums.length > 0) this.#albums ??= new NameTable(this.#database, ALBUMS);
    this.#albums?.remove(albumsIn(removed));
    this.#albums?.add(albums);
  }
}

const artistsIn = (tracks: Listed[]): string[] => tracks.flatMap(artistsOf);

const albumsIn = (tracks: Listed[]): string[] =>
  tracks
    .map(albumOf)
    .filter((album) => album !== null)
    .map(({ name, artists }) => joinNames([name, ...artists]));

/** Cuts the edits into turns, each given as the last state of the tracks that it touches. */
function* turnsOf(edits: Edit<Track>[], workPerTurn: number): Generator<Map<TrackId, Track | null>> {
  let changes = new Map<TrackId, Track | null>();
  let work = 0;
  for (const { before, after } of edits) {
    if (before) changes.set(before.id, null);
    if (after) changes.set(after.id, after);
    work += workOf(before) + workOf(after);
    if (work < workPerTurn) continue;
    yield changes;
    changes = new Map();
    work = 0;
  }
  if (changes.size > 0) yield changes;
}

function workOf(track: Track | null): number {
  if (!track) return 0;
  const { title, artist, artists, album, albumArtist, genres } = track;
  const names = title + artist + artists.join('');
  // A track on an album is indexed a second time, with the album's words.
  const again = album === null ? '' : names + album + (albumArtist ?? '');
  return WORK_PER_EDIT + Buffer.byteLength(names + again + genres.join(''));
}
