import { LRUCache } from 'lru-cache';
import { type CatalogLayout, CURRENT_LAYOUT, layoutOfVersion } from '../../music/catalog-layout.ts';
import type { CatalogId } from '../../music/ids.ts';
import type { Database } from '../cassandra/database.ts';
import { statement } from '../cassandra/statement.ts';
import { NOTHING_TO_END } from '../ends.ts';

const SELECT = 'SELECT layout FROM catalog_builds WHERE catalog_id = ?';

/** Which layout each catalogue has. That never changes, so it is read once. */
export class CatalogLayouts {
  readonly ends = NOTHING_TO_END;

  readonly #db: Database;
  readonly #known = new LRUCache<CatalogId, CatalogLayout>({ max: 50_000 });

  constructor(db: Database) {
    this.#db = db;
  }

  /** Null stands for a catalogue that is yet to be built. */
  async of(catalogId: CatalogId | null): Promise<CatalogLayout> {
    if (!catalogId) return CURRENT_LAYOUT;
    const known = this.#known.get(catalogId);
    if (known) return known;
    const row = await this.#db.first<{ layout: number | null }>(statement(SELECT, catalogId));
    if (!row) return CURRENT_LAYOUT;
    const layout = layoutOfVersion(row.layout ?? 1);
    this.#known.set(catalogId, layout);
    return layout;
  }

  async isOutdated(catalogId: CatalogId | null): Promise<boolean> {
    return (await this.of(catalogId)) !== CURRENT_LAYOUT;
  }
}
