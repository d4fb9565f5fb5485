import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Edit } from '../music/catalog.ts';
import { type ArtistId, artistIdOf, type GenreId, genreIdOf, type TrackId } from '../music/ids.ts';
import { listedGenres, type Track } from '../music/track.ts';
import { nothingFound, type SearchResult } from './find.ts';
import { NameTable } from './name-table.ts';
import { SqliteDatabase } from './sqlite.ts';
import { type TrackHit, type TrackOptions, TrackTable } from './track-table.ts';

export interface Named<Id> {
  id: Id;
  name: string;
}

/** The work of one turn of the event loop, counted in bytes of names. */
const WORK_PER_TURN = 4000;
const WORK_PER_EDIT = 40;

/** The searchable copy of one catalogue. Once closed it finds nothing and ignores changes. */
export class TrackIndex {
  readonly #database = new SqliteDatabase();
  readonly #tracks = new TrackTable(this.#database);
  readonly #artists = new NameTable(this.#database, 'artists');
  readonly #genres = new NameTable(this.#database, 'genres');
  readonly #indexes = [this.#tracks.index, this.#artists.index, this.#genres.index];
  #databaseBytes = this.#database.bytes;

  get isOpen(): boolean {
    return this.#database.isOpen;
  }

  get bytes(): number {
    if (!this.isOpen) return 0;
    const words = this.#indexes.reduce((sum, index) => sum + index.vocabulary.bytes, 0);
    return this.#databaseBytes + words + this.#tracks.starredBytes;
  }

  /** Adds the tracks, or replaces those with the same ids. */
  put(tracks: Track[]): Promise<void> {
    return this.apply(tracks.map((after) => ({ before: null, after })));
  }

  /** Works in short turns. Only the id of `before` counts, so an edit may be applied twice. */
  async apply(edits: Edit<Track>[]): Promise<void> {
    for (const changes of turnsOf(edits)) {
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

  tracks(query: string, options: TrackOptions): SearchResult<TrackHit> {
    return this.isOpen ? this.#tracks.search(query, options) : nothingFound();
  }

  artists(query: string, limit: number): SearchResult<Named<ArtistId>> {
    return this.isOpen ? withIds(this.#artists.search(query, limit), artistIdOf) : nothingFound();
  }

  genres(query: string, limit: number): SearchResult<Named<GenreId>> {
    return this.isOpen ? withIds(this.#genres.search(query, limit), genreIdOf) : nothingFound();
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
    this.#artists.remove(removed.map((track) => track.artist));
    this.#artists.add(added.map((track) => track.artist));
    this.#genres.remove(removed.flatMap((track) => track.genres));
    this.#genres.add(added.flatMap(listedGenres));
  }
}

/** Cuts the edits into turns, each given as the last state of the tracks that it touches. */
function* turnsOf(edits: Edit<Track>[]): Generator<Map<TrackId, Track | null>> {
  let changes = new Map<TrackId, Track | null>();
  let work = 0;
  for (const { before, after } of edits) {
    if (before) changes.set(before.id, null);
    if (after) changes.set(after.id, after);
    work += workOf(before) + workOf(after);
    if (work < WORK_PER_TURN) continue;
    yield changes;
    changes = new Map();
    work = 0;
  }
  if (changes.size > 0) yield changes;
}

const workOf = (track: Track | null): number =>
  track ? WORK_PER_EDIT + Buffer.byteLength(track.title + track.artist + track.genres.join('')) : 0;

function withIds<Id>(found: SearchResult<string>, idOf: (name: string) => Id): SearchResult<Named<Id>> {
  const named = (name: string) => ({ id: idOf(name), name });
  return { ...found, hits: found.hits.map(named), clear: found.clear === null ? null : named(found.clear) };
}
