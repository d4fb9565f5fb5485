import { LeaseTaken } from '../../data/cassandra/leases.ts';
import type { Store } from '../../data/store.ts';
import type { CatalogId, GuildId } from '../../music/ids.ts';
import { forEachDespiteErrors } from '../../support/errors.ts';
import { changesWithinUndo } from './undo.ts';
import { type CatalogWriter, withCatalogWriter } from './writer.ts';

const DAYS_KEPT_AFTER_REMOVAL = 30;

/** A server that is busy now waits for the next round. */
async function ifIdle(store: Store, guildId: GuildId, work: (writer: CatalogWriter) => Promise<void>) {
  await withCatalogWriter(store, guildId, 0, work).catch((error: unknown) => {
    if (!(error instanceof LeaseTaken)) throw error;
  });
}

/** Finishes hand edits that a crash cut short, which taking the lease does. */
export async function settleHandEdits(store: Store): Promise<void> {
  await forEachDespiteErrors(await store.catalogs.guildsWithPendingChange(), async (guildId) => {
    if ((await store.catalogs.state(guildId)).pending?.kind === 'edit')
      await ifIdle(store, guildId, async () => {});
  });
}

/** Drops those of a server's catalogues that neither it nor an undo can still use. */
async function dropUnusedBuilds(store: Store, guildId: GuildId, builds: CatalogId[], now = Date.now()) {
  const unused = async () => {
    const { catalog, pending } = await store.catalogs.state(guildId);
    if (builds.every((id) => id === catalog.catalogId)) return [];
    const changes = await changesWithinUndo(store, guildId, now);
    const used = [catalog, pending?.after, ...changes.map((change) => change.before)].map(
      (state) => state?.catalogId,
    );
    return builds.filter((id) => !used.includes(id));
  };
  if ((await unused()).length === 0) return;
  await ifIdle(store, guildId, async () => {
    for (const id of await unused()) await store.builds.drop(id);
  });
}

/** Deletes a server's data if it removed the bot long enough ago. Members' playlists are theirs, and stay. */
export async function dropIfRemoved(store: Store, guildId: GuildId): Promise<void> {
  if (!(await store.guilds.isRemovedFor(guildId, DAYS_KEPT_AFTER_REMOVAL))) return;
  await ifIdle(store, guildId, async () => {
    for (const { forgetGuild } of store.ends) await forgetGuild?.(guildId);
  });
}

export async function sweepCatalogs(store: Store, now = Date.now()): Promise<void> {
  await forEachDespiteErrors(await store.builds.byGuild(), ([guildId, builds]) =>
    dropUnusedBuilds(store, guildId, builds, now),
  );
}
