import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rename, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import type { CatalogId } from '../../music/ids.ts';
import { readIndex, writeIndex } from './index-file.ts';
import type { PackedIndex } from './track-index.ts';

export interface SavedIndex {
  catalogId: CatalogId;
  bytes: number;
  usedAt: number;
}

const EXTENSION = '.index';
const DRAFT = 'draft-';
/** Longer than any save, since a draft may be another process's. */
const DRAFT_ABANDONED_AFTER_MS = 60 * 60_000;

/** The saved indexes of one keyspace. Processes may share it, since a file is only ever replaced whole. */
export class IndexFolder {
  readonly #path: string;

  constructor(path: string) {
    this.#path = path;
  }

  /** Null if there is none that this code can use. */
  async load(catalogId: CatalogId): Promise<PackedIndex | null> {
    const file = this.#fileOf(catalogId);
    return (await stat(file).catch(() => null)) && readIndex(file, catalogId);
  }

  async save(catalogId: CatalogId, index: PackedIndex): Promise<void> {
    await mkdir(this.#path, { recursive: true, mode: 0o700 });
    const draft = join(this.#path, DRAFT + randomUUID());
    try {
      await writeIndex(draft, catalogId, index);
      await rename(draft, this.#fileOf(catalogId));
    } finally {
      await rm(draft, { force: true });
    }
  }

  async markUsed(catalogId: CatalogId): Promise<void> {
    const now = new Date();
    await utimes(this.#fileOf(catalogId), now, now).catch(() => {});
  }

  /** Most recently used first. */
  async list(): Promise<SavedIndex[]> {
    return (await this.#entries())
      .filter(({ name }) => name.endsWith(EXTENSION))
      .map(({ name, ...rest }) => ({ catalogId: name.slice(0, -EXTENSION.length) as CatalogId, ...rest }))
      .sort((a, b) => b.usedAt - a.usedAt);
  }

  remove(catalogId: CatalogId): Promise<void> {
    return rm(this.#fileOf(catalogId), { force: true });
  }

  async removeAbandonedDrafts(): Promise<void> {
    for (const { name, usedAt } of await this.#entries()) {
      if (name.startsWith(DRAFT) && Date.now() - usedAt > DRAFT_ABANDONED_AFTER_MS)
        await rm(join(this.#path, name), { recursive: true, force: true });
    }
  }

  #fileOf(catalogId: CatalogId): string {
    return join(this.#path, catalogId + EXTENSION);
  }

  async #entries() {
    const entries = [];
    for (const name of await readdir(this.#path).catch(() => [])) {
      const stats = await stat(join(this.#path, name)).catch(() => null);
      if (stats) entries.push({ name, bytes: stats.size, usedAt: stats.mtimeMs });
    }
    return entries;
  }
}
