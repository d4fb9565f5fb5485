import pMap from 'p-map';
import type { Listings } from '../../data/listings.ts';
import { LOOKUPS_IN_FLIGHT } from '../../data/tracks.ts';
import type { Catalog, Edit, ListEdits, Listing } from '../../music/catalog.ts';
import type { CatalogId } from '../../music/ids.ts';
import { filingsOf, fold } from '../../music/names.ts';
import { listedGenres, type Track } from '../../music/track.ts';

/** How a change moves the counts of one list. */
class Differences {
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
  async edits(find: ((name: string) => Promise<Listing | null>) | null): Promise<Edit<Listing>[]> {
    const touched = [...this.#byKey.values()].filter(
      (entry) => entry.difference !== 0 || entry.respelledFrom,
    );
    const stored = find
      ? await pMap(touched, ({ name }) => find(name), { concurrency: LOOKUPS_IN_FLIGHT })
      : [];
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

const growth = (edits: Edit<unknown>[]): number =>
  edits.reduce((sum, { before, after }) => sum + (after ? 1 : 0) - (before ? 1 : 0), 0);

/** Works out what edits of tracks do to the lists of artists, genres and letters, and to the totals. */
export class ListingCounter {
  readonly #artists = new Differences(fold);
  readonly #genres = new Differences(fold);
  #tracks = 0;

  count({ before, after }: Edit<Track>): void {
    this.#artists.count(before ? [before.artist] : [], after ? [after.artist] : []);
    this.#genres.count(before ? listedGenres(before) : [], after ? listedGenres(after) : []);
    this.#tracks += (after ? 1 : 0) - (before ? 1 : 0);
  }

  async against(
    base: Catalog,
    listings: Listings,
  ): Promise<{ lists: ListEdits; totals: Omit<Catalog, 'catalogId' | 'version'> }> {
    const { catalogId } = base;
    const finder = (find: (id: CatalogId, name: string) => Promise<Listing | null>) =>
      catalogId && ((name: string) => find.call(listings, catalogId, name));
    const artists = await this.#artists.edits(finder(listings.artist));
    const genres = await this.#genres.edits(finder(listings.genre));

    const lettersOf = (artist: Listing | null) =>
      artist ? filingsOf(artist.name).map(({ letter }) => letter) : [];
    const letterDifferences = new Differences((letter) => letter);
    for (const { before, after } of artists) letterDifferences.count(lettersOf(before), lettersOf(after));
    const letters = await letterDifferences.edits(finder(listings.letter));

    return {
      lists: { artists, genres, letters },
      totals: {
        tracks: base.tracks + this.#tracks,
        artists: base.artists + growth(artists),
        genres: base.genres + growth(genres),
      },
    };
  }
}
