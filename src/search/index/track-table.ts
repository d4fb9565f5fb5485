import type { TrackId } from '../../music/ids.ts';
import { linksIn } from '../../music/links/own-track.ts';
import { linkKeyOf } from '../../music/links/service-links.ts';
import { type Candidates, find, firstOf, nothingFound, type SearchResult } from '../matching/find.ts';
import { parseQuery } from '../matching/query.ts';
import type { Searchable } from '../matching/terms.ts';
import { Entries } from './candidates.ts';
import {
  hashOf,
  NumberList,
  type PackedHashes,
  type PackedTexts,
  packHashes,
  rowsHashedAs,
  TextList,
  Texts,
} from './packed.ts';
import { Vocabulary } from './postings.ts';
import { entryByAlbum, entryByName, hitOf, linkOf, type Row, type TrackHit } from './track-row.ts';
import { type PackedWords, WordPacker } from './word-index.ts';

export interface TrackOptions {
  limit: number;
  stars?: ReadonlyMap<TrackId, number>;
  /** Whether a song on several albums is one clear answer, as it is by default. */
  copiesAreOne?: boolean;
}

export interface PackedTrackTable {
  rows: PackedTexts;
  ids: PackedHashes;
  links: PackedHashes;
  byName: PackedWords;
  /** Apart, so that matches by album never crowd out those by name. */
  byAlbum: PackedWords;
}

/** This many of the most starred tracks are tried against every query, however many others match. */
const MAX_STARRED = 2000;

export class TrackPacker {
  readonly #rows = new TextList();
  readonly #ids = new NumberList();
  readonly #links = new NumberList();
  readonly #vocabulary = new Vocabulary();
  readonly #byName = new WordPacker(this.#vocabulary);
  readonly #byAlbum = new WordPacker(this.#vocabulary);

  add(row: Row, json: string): void {
    const at = this.#ids.length;
    this.#rows.push(json);
    this.#ids.push(hashOf(row[0]));
    this.#links.push(hashOf(linkOf(row)));
    this.#byName.add(entryByName(at, row));
    const byAlbum = entryByAlbum(at, row);
    if (byAlbum) this.#byAlbum.add(byAlbum);
  }

  pack(): PackedTrackTable {
    return {
      rows: this.#rows.pack(),
      ids: packHashes(this.#ids.numbers),
      links: packHashes(this.#links.numbers),
      byName: this.#byName.pack(),
      byAlbum: this.#byAlbum.pack(),
    };
  }
}

const entriesOf = (row: Row) => ({
  byName: entryByName(hitOf(row), row),
  byAlbum: entryByAlbum(hitOf(row), row),
});
type Starred = ReturnType<typeof entriesOf>;

/** The tracks of a catalogue, with as much of each as a list of choices shows. */
export class TrackTable {
  readonly #packed: PackedTrackTable;
  readonly #rows: Texts;
  readonly #entries: Record<keyof Starred, Entries<TrackHit>>;
  /** Null for a track that was removed. */
  readonly #edited = new Map<TrackId, Row | null>();
  /** Starred tracks of recent searches; null for one that the catalogue lacks. */
  #starred = new Map<TrackId, Starred | null>();

  constructor(packed: PackedTrackTable) {
    this.#packed = packed;
    this.#rows = new Texts(packed.rows);
    const reading = (entryOf: typeof entryByAlbum) => (at: number) => {
      const row = this.#rowAt(at);
      return entryOf(hitOf(row), row) as Searchable<TrackHit>;
    };
    this.#entries = {
      byName: new Entries(packed.byName, reading(entryByName)),
      byAlbum: new Entries(packed.byAlbum, reading(entryByAlbum)),
    };
  }

  get edited(): number {
    return this.#edited.size;
  }

  get starred(): number {
    return this.#starred.size;
  }

  get(id: TrackId): Row | null {
    const edited = this.#edited.get(id);
    if (edited !== undefined) return edited;
    const at = this.#placeOf(id);
    return at === undefined ? null : this.#rowAt(at);
  }

  set(id: TrackId, row: Row | null): void {
    const [at, entries] = [this.#placeOf(id), row && entriesOf(row)];
    this.#edited.set(id, row);
    this.#starred.delete(id);
    this.#entries.byName.edit(id, at, entries?.byName ?? null);
    this.#entries.byAlbum.edit(id, at, entries?.byAlbum ?? null);
  }

  search(text: string, { limit, stars, copiesAreOne = true }: TrackOptions): SearchResult<TrackHit> {
    const [link] = linksIn(text);
    if (link) return this.#withLink(linkKeyOf(link), limit);
    const query = parseQuery(text);
    if (query.interpretations.length === 0) return nothingFound();
    const starred = this.#mostStarred(stars ?? new Map());
    const starredIds = new Set(starred.map(({ byName }) => byName.item.id));
    const candidates = (side: keyof Starred): Candidates<TrackHit> => {
      const { matching, misspelt, near } = this.#entries[side].candidates(query, limit);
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
      candidates('byName'),
      {
        limit,
        copiesAreOne,
        shortestFirst: true,
        starsOf: ({ id }) => stars?.get(id) ?? 0,
        secondsOf: ({ seconds }) => seconds,
      },
      { ...candidates('byAlbum'), idOf: ({ id }) => id },
    );
  }

  #mostStarred(stars: ReadonlyMap<TrackId, number>): Starred[] {
    const counts = stars.size > MAX_STARRED ? [...stars].sort((a, b) => b[1] - a[1]) : [...stars];
    const ids = counts.slice(0, MAX_STARRED).map(([id]) => id);
    if (ids.some((id) => !this.#starred.has(id))) {
      const read = (row: Row | null) => row && entriesOf(row);
      this.#starred = new Map(ids.map((id) => [id, this.#starred.get(id) ?? read(this.get(id))]));
    }
    return ids.map((id) => this.#starred.get(id) ?? null).filter((entry) => entry !== null);
  }

  #withLink(link: string | null, limit: number): SearchResult<TrackHit> {
    if (link === null) return nothingFound();
    // Any number of tracks may share a link.
    const places = rowsHashedAs(this.#packed.links, link).subarray(0, limit + 2 + this.#edited.size);
    const unedited = Array.from(places, (at) => this.#rowAt(at)).filter(([id]) => !this.#edited.has(id));
    const hits = [...unedited, ...this.#edited.values()]
      .filter((row): row is Row => row !== null && linkOf(row) === link)
      .map(hitOf);
    const [first = null, second] = hits;
    return { ...firstOf(hits, limit), clear: second ? null : first };
  }

  #placeOf(id: TrackId): number | undefined {
    return rowsHashedAs(this.#packed.ids, id).find((at) => this.#rowAt(at)[0] === id);
  }

  #rowAt(at: number): Row {
    return JSON.parse(this.#rows.at(at));
  }
}
