import { type TrackId, uuidFromHex } from '../music/ids.ts';
import { listedGenres, type Track } from '../music/track.ts';
import { candidatesOf } from './candidates.ts';
import { find, nothingFound, type SearchResult } from './find.ts';
import { parseQuery } from './query.ts';
import type { SqliteDatabase } from './sqlite.ts';
import { Searchable } from './terms.ts';
import { WordIndex } from './word-index.ts';

export type TrackHit = Pick<Track, 'id' | 'artist' | 'title' | 'album' | 'seconds'>;

export interface TrackOptions {
  limit: number;
  stars?: ReadonlyMap<TrackId, number>;
  /** Whether a song on several albums is one clear answer, as it is by default. */
  copiesAreOne?: boolean;
}

type Details = [
  title: string,
  artist: string,
  album: string | null,
  seconds: number | null,
  genres: string[],
];
type Row = [row: number, hexId: string, details: Details];

const ROWS =
  'SELECT json_group_array(json_array(row, lower(hex(tracks.id)), json(details))) FROM json_each(?)';

/** This many of the most starred tracks are tried against every query, however many others match. */
const MAX_STARRED = 2000;
const BYTES_PER_STARRED = 1000;

const hexOf = (id: TrackId): string => id.replaceAll('-', '');

function entryOfRow([, hexId, [title, artist, album, seconds]]: Row): Searchable<TrackHit> {
  return new Searchable({ id: uuidFromHex(hexId) as TrackId, artist, title, album, seconds }, title, artist);
}

/** The tracks of a catalogue, with as much of each as a list of choices shows. */
export class TrackTable {
  readonly index: WordIndex;
  readonly #database: SqliteDatabase;
  /** Starred tracks of recent searches; null for one that the catalogue lacks. */
  #starred = new Map<TrackId, Searchable<TrackHit> | null>();
  #lastRow = 0;

  constructor(database: SqliteDatabase) {
    this.#database = database;
    this.index = new WordIndex(database, 'tracks');
    database.define('CREATE TABLE tracks (row INTEGER PRIMARY KEY, id BLOB UNIQUE, details TEXT)');
  }

  get starredBytes(): number {
    return this.#starred.size * BYTES_PER_STARRED;
  }

  /** Returns the artist and genres of those that were there. */
  remove(ids: TrackId[]): { artist: string; genres: string[] }[] {
    const rows = this.#withIds(ids);
    for (const id of ids) this.#starred.delete(id);
    for (const [row] of rows) this.#database.run('DELETE FROM tracks WHERE row = ?', row);
    this.index.remove(rows.map(([row, , [title, artist]]) => new Searchable(row, title, artist)));
    return rows.map(([, , [, artist, , , genres]]) => ({ artist, genres }));
  }

  /** Their ids must have been removed first. */
  add(tracks: Track[]): void {
    const firstRow = this.#lastRow + 1;
    this.#lastRow += tracks.length;
    const rows = tracks.map((track): [string, Details] => [
      hexOf(track.id),
      [track.title, track.artist, track.album, track.seconds, listedGenres(track)],
    ]);
    this.#database.run(
      'INSERT INTO tracks SELECT ? + key, unhex(value ->> 0), value -> 1 FROM json_each(?)',
      firstRow,
      JSON.stringify(rows),
    );
    this.index.add(tracks.map((track, at) => new Searchable(firstRow + at, track.title, track.artist)));
  }

  search(text: string, { limit, stars, copiesAreOne = true }: TrackOptions): SearchResult<TrackHit> {
    const query = parseQuery(text);
    if (query.interpretations.length === 0) return nothingFound();
    const starred = this.#mostStarred(stars ?? new Map());
    const entriesOf = (rows: number[]) =>
      this.#database
        .json<Row[]>(`${ROWS} CROSS JOIN tracks ON row = value`, JSON.stringify(rows))
        .map((row) => [row[0], entryOfRow(row)] as const);
    const { matching, misspelt, near } = candidatesOf(this.index, query, limit, entriesOf);
    const starredIds = new Set(starred.map(({ item }) => item.id));
    const withStarred = (entries: Searchable<TrackHit>[]) =>
      entries.filter(({ item }) => !starredIds.has(item.id)).concat(starred);
    return find(
      query,
      {
        matching: (reading) => withStarred(matching(reading)),
        misspelt: () => withStarred(misspelt()),
        near,
      },
      {
        limit,
        copiesAreOne,
        starsOf: ({ id }) => stars?.get(id) ?? 0,
        secondsOf: (hit) => hit.seconds,
      },
    );
  }

  #mostStarred(stars: ReadonlyMap<TrackId, number>): Searchable<TrackHit>[] {
    const counts = stars.size > MAX_STARRED ? [...stars].sort((a, b) => b[1] - a[1]) : [...stars];
    const ids = counts.slice(0, MAX_STARRED).map(([id]) => id);
    const missing = ids.filter((id) => !this.#starred.has(id));
    if (missing.length > 0) {
      this.#starred = new Map(ids.map((id) => [id, this.#starred.get(id) ?? null]));
      for (const entry of this.#withIds(missing).map(entryOfRow)) this.#starred.set(entry.item.id, entry);
    }
    return ids.map((id) => this.#starred.get(id) ?? null).filter((entry) => entry !== null);
  }

  #withIds(ids: TrackId[]): Row[] {
    const sql = `${ROWS} CROSS JOIN tracks ON tracks.id = unhex(value)`;
    return this.#database.json(sql, JSON.stringify(ids.map(hexOf)));
  }
}
