import { type Catalog, isFilled } from '../../music/catalog.ts';
import type { CatalogId, GuildId } from '../../music/ids.ts';
import { type CatalogSearch, isSmall } from '../catalog-search.ts';
import type { IndexFolder } from './index-folder.ts';

interface CurrentCatalogs {
  current(guildId: GuildId): Promise<Catalog>;
  allCurrent(): Promise<[GuildId, CatalogId][]>;
}

/** Gets indexes ready before anyone types, and deletes the files of catalogues that are gone. */
export class IndexUpkeep {
  readonly #search: CatalogSearch;
  readonly #folder: IndexFolder;
  readonly #catalogs: CurrentCatalogs;
  readonly #isServed: (guildId: GuildId) => boolean;

  constructor(
    search: CatalogSearch,
    folder: IndexFolder,
    catalogs: CurrentCatalogs,
    isServed: (guildId: GuildId) => boolean,
  ) {
    this.#search = search;
    this.#folder = folder;
    this.#catalogs = catalogs;
    this.#isServed = isServed;
  }

  /** Loads the most recently used indexes, for as long as they fit the budget. */
  async afterStart(): Promise<void> {
    const { budget } = this.#search;
    const served = (await this.sweep()).filter(({ guildId }) => this.#isServed(guildId));
    const [latest] = served;
    // Only one that is larger than the budget is held beside it, so a second would evict this one.
    if (latest && latest.bytes > budget) await this.#prepare(latest.guildId);
    let room = budget;
    for (const { guildId, bytes } of served.filter((saved) => saved.bytes <= budget)) {
      room -= bytes;
      if (room < 0) return;
      await this.#prepare(guildId);
    }
  }

  async afterJob(guildId: GuildId): Promise<void> {
    if (!this.#isServed(guildId)) return;
    await this.#prepare(guildId);
    await this.sweep();
  }

  /** Returns the files that remain, most recently used first. */
  async sweep() {
    await this.#folder.removeAbandonedDrafts();
    // The files are listed first, so that none is newer than the list of catalogues.
    const files = await this.#folder.list();
    const current = files.length > 0 ? await this.#catalogs.allCurrent() : [];
    const guilds = new Map(current.map(([guildId, catalogId]) => [catalogId, guildId]));
    const kept = [];
    for (const { catalogId, bytes } of files) {
      const guildId = guilds.get(catalogId);
      if (guildId) kept.push({ guildId, bytes });
      else await this.#folder.remove(catalogId);
    }
    return kept;
  }

  async #prepare(guildId: GuildId): Promise<void> {
    const catalog = await this.#catalogs.current(guildId);
    if (isFilled(catalog) && !isSmall(catalog)) await this.#search.prepare(catalog);
  }
}
