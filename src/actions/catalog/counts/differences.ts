// How a change moves the counts of each kind of list.
import pMap from 'p-map';
import { LOOKUPS_IN_FLIGHT } from '../../../data/catalog/tracks.ts';
import type { Edit, Listing } from '../../../music/catalog.ts';
import { compareText } from '../../../music/names.ts';
import type { Album, AlbumListing } from '../../../music/tracks/album.ts';
import type { TrackDetails } from '../../../music/tracks/track-fields.ts';

/** Reads what is stored. Null where there is no catalogue to read. */
export type Finder<Key, Stored> = ((key: Key) => Promise<Stored | null>) | null;

const storedFor = async <Key, Stored>(keys: Key[], find: Finder<Key, Stored>) =>
  find ? pMap(keys, (key) => find(key), { concurrency: LOOKUPS_IN_FLIGHT }) : [];

function addTo<Key>(counts: Map<Key, number>, key: Key, difference: number): void {
  counts.set(key, (counts.get(key) ?? 0) + difference);
}

/** The stored counts come first, and those that reach 0 are dropped. */
function sumOf<Key>(stored: [Key, number][], differences: Map<Key, number>): [Key, number][] {
  const counts = new Map(stored);
  for (const [key, difference] of differences) addTo(counts, key, difference);
  return [...counts].filter(([, count]) => count > 0);
}

const changes = <T>({ before, after }: Edit<T>): boolean => JSON.stringify(before) !== JSON.stringify(after);

/** For artists and letters. */
export class NameDifferences {
  readonly #byKey = new Map<string, { name: string; difference: number; respelledFrom?: string }>();
  readonly #keyOf: (name: string) => string;

  constructor(keyOf: (name: string) => string) {
    this.#keyOf = keyOf;
  }

  count(before: string[], after: string[]): void {
    for (const name of before) this.#of(name).difference--;
    for (const name of after) {
      const entry = this.#of(name);
      entry.difference++;
      const old = before.find((other) => other !== name && this.#of(other) === entry);
      if (old) Object.assign(entry, { name, respelledFrom: old });
    }
  }

  /** A listing keeps its spelling, unless the change respells that very one. */
  async edits(find: Finder<string, Listing>): Promise<Edit<Listing>[]> {
    const touched = [...this.#byKey.values()].filter(
      (entry) => entry.difference !== 0 || entry.respelledFrom,
    );
    const stored = await storedFor(
      touched.map(({ name }) => name),
      find,
    );
    return touched.map(({ name, difference, respelledFrom }, index) => {
      const found = stored[index];
      const before = found ? { name: found.name, count: found.count } : null;
      const count = (before?.count ?? 0) + difference;
      const spelling = before && before.name !== respelledFrom ? before.name : name;
      return { before, after: count > 0 ? { name: spelling, count } : null };
    });
  }

  #of(name: string) {
    const key = this.#keyOf(name);
    const entry = this.#byKey.get(key) ?? { name, difference: 0 };
    this.#byKey.set(key, entry);
    return entry;
  }
}

export class GenreDifferences {
  readonly #bySpelling = new Map<string, number>();

  count(before: string[], after: string[]): void {
    for (const name of before) addTo(this.#bySpelling, name, -1);
    for (const name of after) addTo(this.#bySpelling, name, 1);
  }

  /** A genre is listed under its commonest spelling. A tie is settled as the search settles it. */
  async edits(keyOf: (genre: string) => string, find: Finder<string, Listing>): Promise<Edit<Listing>[]> {
    const byKey = new Map<string, { name: string; differences: Map<string, number> }>();
    for (const [name, difference] of this.#bySpelling) {
      if (difference === 0) continue;
      const entry = byKey.get(keyOf(name)) ?? { name, differences: new Map<string, number>() };
      entry.differences.set(name, difference);
      byKey.set(keyOf(name), entry);
    }
    const touched = [...byKey.values()];
    const stored = await storedFor(
      touched.map(({ name }) => name),
      find,
    );
    return touched.map(({ differences }, index) => {
      const before = stored[index] ?? null;
      const count = [...differences.values()].reduce((sum, each) => sum + each, before?.count ?? 0);
      const spellings = sumOf(before ? (before.spellings ?? [[before.name, before.count]]) : [], differences);
      const [commonest] = spellings.toSorted((a, b) => b[1] - a[1] || compareText(a[0], b[0]));
      return { before, after: count > 0 && commonest ? { name: commonest[0], count, spellings } : null };
    });
  }
}

interface AlbumDifference {
  album: Album;
  isRespelled: boolean;
  tracks: number;
  seconds: number;
  timed: number;
  years: Map<number, number> | null;
}

/** A track with the album that it is on. */
type Placed = [Album, TrackDetails] | null;

const spellingOf = ({ name, artists }: Album): string => [name, ...artists].join('\n');

export class AlbumDifferences {
  readonly #byId = new Map<string, AlbumDifference>();

  count(before: Placed, after: Placed): void {
    if (before) this.#add(...before, -1);
    if (!after) return;
    const entry = this.#add(...after, 1);
    if (before?.[0].id === after[0].id && spellingOf(before[0]) !== spellingOf(after[0]))
      Object.assign(entry, { album: after[0], isRespelled: true });
  }

  async edits(find: Finder<Album, AlbumListing>): Promise<Edit<AlbumListing>[]> {
    const touched = [...this.#byId.values()];
    const stored = await storedFor(
      touched.map(({ album }) => album),
      find,
    );
    const edits = touched.map((entry, index): Edit<AlbumListing> => {
      const before = stored[index] ?? null;
      const { id, name, artists } = before && !entry.isRespelled ? before : entry.album;
      const sum = (total: 'tracks' | 'seconds' | 'timed') => (before?.[total] ?? 0) + entry[total];
      const years = sumOf(before?.years ?? [], entry.years ?? new Map<number, number>());
      const after = {
        id,
        name,
        artists,
        tracks: sum('tracks'),
        seconds: sum('seconds'),
        timed: sum('timed'),
        years,
      };
      return { before, after: after.tracks > 0 ? after : null };
    });
    return find ? edits.filter(changes) : edits;
  }

  #add(album: Album, { seconds, year }: TrackDetails, sign: 1 | -1): AlbumDifference {
    const entry = this.#byId.get(album.id) ?? {
      album,
      isRespelled: false,
      tracks: 0,
      seconds: 0,
      timed: 0,
      years: null,
    };
    this.#byId.set(album.id, entry);
    entry.tracks += sign;
    entry.seconds += sign * (seconds ?? 0);
    if (seconds !== null) entry.timed += sign;
    if (year !== null) {
      entry.years ??= new Map();
      addTo(entry.years, year, sign);
    }
    return entry;
  }
}
