import { hash } from 'node:crypto';
import type { TrackId } from '../../music/ids.ts';
import { linksIn } from '../../music/links/own-track.ts';
import { linkKeyOf } from '../../music/links/service-links.ts';
import type { Track } from '../../music/tracks/track.ts';
import {
  type Candidates,
  find,
  firstOf,
  nothingFound,
  type Preferences,
  type SearchResult,
} from '../matching/find.ts';
import { parseQuery } from '../matching/query.ts';
import type { Searchable } from '../matching/terms.ts';
import { candidatesOf } from './candidates.ts';
import type { SqliteDatabase } from './sqlite.ts';
import {
  detailsOf,
  type EntryOf,
  entryByAlbum,
  entryByName,
  hasAlbum,
  hitOf,
  type Listed,
  listedOf,
  type Row,
  type TrackHit,
} from './track-row.ts';
import { WordIndex } from './word-index.ts';

export interface TrackOptions {
  limit: number;
  stars?: ReadonlyMap<TrackId, number>;
  /** Whether a song on several albums is one clear answer, as it is by default. */
  copiesAreOne?: boolean;
}

export const preferencesOf = ({
  limit,
  stars,
  copiesAreOne = true,
}: TrackOptions): Preferences<TrackHit> => ({
  limit,
  copiesAreOne,
  starsOf: ({ id }) => stars?.get(id) ?? 0,
  secondsOf: ({ seconds }) => seconds,
});

interface Starred {
  byName: Searchable<TrackHit>;
  byAlbum: Searchable<TrackHit> | null;
}

const BY_ALBUM = 'album_tracks';

/** Joined as text, since SQLite's JSON functions would parse each track's details again. */
const ROWS = `SELECT concat('[', group_concat(concat('[', row, ',"', lower(hex(tracks.id)), '",', details, ']')), ']')
  FROM json_each(?)`;

/** This many of the most starred tracks are tried against every query, however many others match. */
const MAX_STARRED = 2000;
const BYTES_PER_STARRED_ENTRY = 1000;

const hexOf = (id: TrackId): string => id.replaceAll('-', '');

/** Eight bytes tell a million links apart, in a fifth of their own size. */
function linkHashOf(link: string | null): string | null {
  const key = linkKeyOf(link);
  return key && hash('sha256', key).slice(0, 16);
}

const numbered = (rows: Row[], entryOf: EntryOf): Searchable<number>[] =>
  rows.map(([row, , details]) => entryOf(row, details));

/** The tracks of a catalogue, with as much of each as a list of choices shows. */
export class TrackTable {
  readonly #database: SqliteDatabase;
  readonly #byName: WordIndex;
  /** Apart, so that matches by album never crowd out those by name. Made for the first album. */
  #byAlbum: WordIndex | null = null;
  /** Starred tracks of recent searches; null for one that the catalogue lacks. */
  #starred = new Map<TrackId, Starred | null>();
  #lastRow: number;

  constructor(database: SqliteDatabase) {
    this.#database = database;
    this.#byName = new WordIndex(database, 'tracks');
    if (WordIndex.existsIn(database, BY_ALBUM)) this.#byAlbum = new WordIndex(database, BY_ALBUM);
    database.define(`
      CREATE TABLE IF NOT EXISTS tracks (row INTEGER PRIMARY KEY, id BLOB UNIQUE, details TEXT, link BLOB);
      CREATE INDEX IF NOT EXISTS links ON tracks (link) WHERE link IS NOT NULL`);
    this.#lastRow = database.json<number | null>('SELECT max(row) FROM tracks') ?? 0;
  }

  get indexes(): WordIndex[] {
    return this.#byAlbum ? [this.#byName, this.#byAlbum] : [this.#byName];
  }

  get starredBytes(): number {
    return this.#starred.size * this.indexes.length * BYTES_PER_STARRED_ENTRY;
  }

  /** Returns those that were there. */
  remove(ids: TrackId[]): Listed[] {
    const rows = this.#withIds(ids);
    for (const id of ids) this.#starred.delete(id);
    for (const [row] of rows) this.#database.run('DELETE FROM tracks WHERE row = ?', row);
    this.#byName.remove(numbered(rows, entryByName));
    this.#byAlbum?.remove(numbered(rows.filter(hasAlbum), entryByAlbum));
    return rows.map(([, , details]) => listedOf(details));
  }

  /** Their ids must have been removed first. */
  add(tracks: Track[]): void {
    const rows = tracks.map((track): Row => [++this.#lastRow, hexOf(track.id), detailsOf(track)]);
    this.#database.run(
      'INSERT INTO tracks SELECT ? + key, unhex(value ->> 0), value -> 1, unhex(value ->> 2) FROM json_each(?)',
      this.#lastRow - rows.length + 1,
      JSON.stringify(
        rows.map(([, hexId, details], at) => [hexId, details, linkHashOf(tracks[at]?.musicFile ?? null)]),
      ),
    );
    this.#byName.add(numbered(rows, entryByName));
    const onAlbums = rows.filter(hasAlbum);
    if (onAlbums.length === 0) return;
    this.#byAlbum ??= new WordIndex(this.#database, BY_ALBUM);
    this.#byAlbum.add(numbered(onAlbums, entryByAlbum));
  }

  search(text: string, options: TrackOptions): SearchResult<TrackHit> {
    const { limit, stars } = options;
    const [link] = linksIn(text);
    if (link) return this.#withLink(link, limit);
    const query = parseQuery(text);
    if (query.interpretations.length === 0) return nothingFound();
    const starred = this.#mostStarred(stars ?? new Map());
    const starredIds = new Set(starred.map(({ byName }) => byName.item.id));
    const candidates = (index: WordIndex, entryOf: EntryOf, side: keyof Starred): Candidates<TrackHit> => {
      const { matching, misspelt, near } = candidatesOf(index, query, limit, (rows) =>
        this.#withRows(rows).map((row) => [row[0], entryOf(hitOf(row), row[2])]),
      );
      const always = starred.map((entries) => entries[side]).filter((entry) => entry !== null);
      const withStarred = (entries: Searchable<TrackHit>[]) =>
        entries.filter(({ item }) => !starredIds.has(item.id)).concat(always);
      return {
        matching: (interpretation) => withStarred(matching(interpretation)),
        misspelt: () => withStarred(misspelt()),
        near,
      };
    };
    return find(
      query,
      candidates(this.#byName, entryByName, 'byName'),
      preferencesOf(options),
      this.#byAlbum && { ...candidates(this.#byAlbum, entryByAlbum, 'byAlbum'), idOf: ({ id }) => id },
    );
  }

  #mostStarred(stars: ReadonlyMap<TrackId, number>): Starred[] {
    const counts = stars.size > MAX_STARRED ? [...stars].sort((a, b) => b[1] - a[1]) : [...stars];
    const ids = counts.slice(0, MAX_STARRED).map(([id]) => id);
    const missing = ids.filter((id) => !this.#starred.has(id));
    if (missing.length > 0) {
      this.#starred = new Map(ids.map((id) => [id, this.#starred.get(id) ?? null]));
      for (const row of this.#withIds(missing)) {
        const hit = hitOf(row);
        const byAlbum = hasAlbum(row) ? entryByAlbum(hit, row[2]) : null;
        this.#starred.set(hit.id, { byName: entryByName(hit, row[2]), byAlbum });
      }
    }
    return ids.map((id) => this.#starred.get(id) ?? null).filter((entry) => entry !== null);
  }

  #withLink(link: string, limit: number): SearchResult<TrackHit> {
    const sql = 'SELECT json_group_array(row) FROM (SELECT row FROM tracks WHERE link = unhex(?) LIMIT ?)';
    const hits = this.#withRows(this.#database.json(sql, linkHashOf(link), limit + 1)).map(hitOf);
    const [first = null, second] = hits;
    return { ...firstOf(hits, limit), clear: second ? null : first };
  }

  #withRows(rows: number[]): Row[] {
    return this.#database.json(`${ROWS} CROSS JOIN tracks ON row = value`, JSON.stringify(rows));
  }

  #withIds(ids: TrackId[]): Row[] {
    const sql = `${ROWS} CROSS JOIN tracks ON tracks.id = unhex(value)`;
    return this.#database.json(sql, JSON.stringify(ids.map(hexOf)));
  }
}
