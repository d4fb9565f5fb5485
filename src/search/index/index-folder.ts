import { constants } from 'node:fs';
import { chmod, copyFile, mkdir, mkdtemp, readdir, rename, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import type { CatalogId } from '../../music/ids.ts';
import { unseal } from './index-file.ts';
import { TrackIndex } from './track-index.ts';

export interface SavedIndex {
  catalogId: CatalogId;
  bytes: number;
  usedAt: number;
}

const EXTENSION = '.index';
const DRAFT = 'draft-';
/** Longer than any build, since a draft may be another process's. */
const DRAFT_ABANDONED_AFTER_MS = 60 * 60_000;

/** The saved indexes of one keyspace. Processes may share it, since a file is only ever replaced whole. */
export class IndexFolder {
  readonly #path: string;

  constructor(path: string) {
    this.#path = path;
  }

  /** Null if there is none, or it is damaged or other code wrote it. It opens a copy, so edits leave the file as it is. */
  async load(catalogId: CatalogId): Promise<TrackIndex | null> {
    const file = this.#fileOf(catalogId);
    if (!(await stat(file).catch(() => null))) return null;
    return this.#withDraft(async (copy) => {
      await copyFile(file, copy, constants.COPYFILE_FICLONE);
      return (await unseal(copy, catalogId)) ? new TrackIndex(copy) : null;
    });
  }

  save(catalogId: CatalogId, write: (path: string) => Promise<void>): Promise<void> {
    return this.#withDraft(async (draft) => {
      await write(draft);
      await chmod(draft, 0o600);
      await rename(draft, this.#fileOf(catalogId));
    });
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

  /** Each draft has a folder, because SQLite puts its lock beside the file. */
  async #withDraft<T>(use: (path: string) => Promise<T>): Promise<T> {
    await mkdir(this.#path, { recursive: true, mode: 0o700 });
    const folder = await mkdtemp(join(this.#path, DRAFT));
    try {
      return await use(join(folder, 'index'));
    } finally {
      await rm(folder, { recursive: true, force: true }).catch(() => {});
    }
  }
}
