import { randomUUID } from 'node:crypto';
import { BlobMissing } from '../../data/cassandra/blobs.ts';
import type { Lease } from '../../data/cassandra/leases.ts';
import type { Store } from '../../data/store.ts';
import {
  type Catalog,
  type CatalogChange,
  type CatalogPlan,
  type Edit,
  EMPTY_CATALOG,
  editedTrackId,
  NO_LIST_EDITS,
  reversePlan,
} from '../../music/catalog.ts';
import { CURRENT_LAYOUT } from '../../music/catalog-layout.ts';
import type { CatalogId, GuildId } from '../../music/ids.ts';
import { PackedTracks } from '../../music/tracks/packed-tracks.ts';
import { fitsKeys, type Track } from '../../music/tracks/track.ts';
import { StorageRefused } from '../../support/errors.ts';
import { forEachYielding } from '../../support/pace.ts';
import { ListingCounter } from './counts/listing-counter.ts';

/** Cassandra keeps tombstones for ten days, and fails a read that meets 100,000. */
const TOMBSTONE_DAYS = 10;
export const MAX_DELETES = 20_000;
/** Higher, so that a hand edit does not have to rebuild a catalogue that imports brought to the limit. */
const MAX_DELETES_BY_HAND = 40_000;
const TRACKS_PER_CHECKPOINT = 50_000;
/** A change uses up to four write times: its rows, its commit, and the same for its reversal. */
const TIMES_PER_CHANGE = 4;

export type CatalogIntent = Pick<CatalogChange, 'id' | 'kind' | 'undoes'> &
  ({ base: Catalog; edits: Edit<Track>[] } | { everything: PackedTracks });

export interface WriteWatcher {
  /** Slots that an earlier try of the same change has stored. */
  written: number;
  /** Called between batches and before the commit; throws to stop the change. */
  check(fraction: number): void;
  checkpoint(written: number): Promise<void>;
  /** Called before a whole catalogue is read into memory; throws to stop the change. */
  reserveTracks(count: number): void;
}

const UNWATCHED: WriteWatcher = { written: 0, check() {}, async checkpoint() {}, reserveTracks() {} };

/** Cassandra refuses the change's rows, or its plan is gone: no later try would get further. */
const isLasting = (error: unknown): boolean =>
  error instanceof StorageRefused || error instanceof BlobMissing;

/** The only way that a catalogue changes: under the server's lease, announced first and committed last. */
export function withCatalogWriter<T>(
  store: Store,
  guildId: GuildId,
  waitMs: number,
  work: (writer: CatalogWriter) => Promise<T>,
): Promise<T> {
  return store.leases.hold(`catalog ${guildId}`, waitMs, async (lease) => {
    const writer = new CatalogWriter(store, guildId, lease);
    await writer.refresh();
    await settleOrphan(store, writer);
    return work(writer);
  });
}

/** Nobody will come back for a hand edit that was cut short, nor for an announcement that outlived its import. */
async function settleOrphan(store: Store, writer: CatalogWriter): Promise<void> {
  const { guildId, pending } = writer;
  if (!pending) return;
  if (pending.kind !== 'edit' && (await store.jobs.get({ guildId, id: pending.id }))?.result === null) return;
  if (pending.kind === 'edit' && pending.inPlace) {
    await writer.finishInPlace().catch((error: unknown) => {
      if (!isLasting(error)) throw error;
    });
  }
  await writer.abandon();
}

export class CatalogWriter {
  catalog = EMPTY_CATALOG;
  pending: CatalogChange | null = null;
  readonly guildId: GuildId;
  readonly #store: Store;
  readonly #lease: Lease;

  constructor(store: Store, guildId: GuildId, lease: Lease) {
    this.#store = store;
    this.guildId = guildId;
    this.#lease = lease;
  }

  async refresh(): Promise<void> {
    ({ catalog: this.catalog, pending: this.pending } = await this.#store.catalogs.state(this.guildId));
  }

  /** Throws if the lease ran out, in which case another process may have gone on with the work. */
  confirm(): Promise<void> {
    return this.#lease.confirm();
  }

  /** Writes in place where the change and its reversal leave few tombstones, else builds a new catalogue. */
  async write(intent: CatalogIntent, watcher = UNWATCHED): Promise<CatalogChange> {
    if ('everything' in intent) return this.#build(intent, intent.everything, null, watcher);
    const { base, edits } = intent;
    const { builds, layouts } = this.#store;
    if (base.catalogId && !this.pending) {
      const counter = new ListingCounter(await layouts.of(base.catalogId));
      for (const edit of edits) counter.count(edit);
      const { lists, totals } = await counter.against(base, this.#store);
      const plan = { ...lists, tracks: edits };
      const deletes = await builds.deletesOf(base.catalogId, plan);
      const deletesOfUndo = await builds.deletesOf(base.catalogId, reversePlan(plan));
      if (await this.#hasRoom(base.catalogId, intent, deletes + deletesOfUndo)) {
        await this.#markPending(intent, { ...base, ...totals }, { inPlace: true, deletes }, plan);
        return this.finishInPlace(watcher, plan);
      }
    }
    // Undo reads from a hand edit's plan which tracks it touched.
    const record = intent.kind === 'edit' ? { ...NO_LIST_EDITS, tracks: edits } : null;
    watcher.reserveTracks(base.tracks);
    return this.#build(intent, await this.#overlay(base, edits), record, watcher);
  }

  /** Writes, or writes again, the pending change's stored plan. */
  async finishInPlace(watcher = UNWATCHED, known?: CatalogPlan): Promise<CatalogChange> {
    const change = this.pending;
    if (!change?.inPlace || !change.after.catalogId) throw new Error('No change in place is pending.');
    watcher.check(0);
    const plan = known ?? (await this.#store.catalogs.planOf(change));
    await this.#store.builds.apply(change.after.catalogId, plan, change.after.version);
    return this.#commit(change, watcher);
  }

  /** Leaves the catalogue as it was before the pending change. The sweep drops a half-built one. */
  async abandon(): Promise<void> {
    const change = this.pending;
    if (!change) return;
    await this.#lease.confirm();
    const { id, before } = change;
    const version = change.after.version + TIMES_PER_CHANGE / 2;
    const reversal = await this.#reverse(change, version);
    await this.#lease.confirm();
    await this.#store.catalogs.commit(this.guildId, { id, kind: 'abandoned', before, ...reversal }, change);
    await this.refresh();
  }

  /** Takes back the rows of a change in place. Where that cannot be done, it builds the catalogue anew. */
  async #reverse(
    change: CatalogChange,
    version: number,
  ): Promise<Pick<CatalogChange, 'after' | 'inPlace' | 'deletes'>> {
    const { catalogs, builds } = this.#store;
    const { before, inPlace } = change;
    const unchanged = { after: { ...before, version }, inPlace, deletes: 0 };
    const target = change.after.catalogId;
    if (!inPlace || !target) return unchanged;
    let edits: Edit<Track>[] = [];
    try {
      const plan = reversePlan(await catalogs.planOf(change));
      edits = plan.tracks;
      await builds.apply(target, plan, version);
      return { ...unchanged, deletes: change.deletes + (await builds.deletesOf(target, plan)) };
    } catch (error) {
      if (!isLasting(error)) throw error;
    }
    // An undo writes into an older catalogue, and has left the server's own as it was.
    if (target !== before.catalogId) return unchanged;
    const packed = await this.#overlay(before, edits);
    const { lists, after } = await this.#describe(packed);
    if (after.catalogId) {
      await builds.begin(this.guildId, after.catalogId, lists, version);
      await builds.addTracks(after.catalogId, packed.tracks(), version);
    }
    return { after: { ...after, version }, inPlace: false, deletes: 0 };
  }

  async #hasRoom(catalogId: CatalogId, { kind }: CatalogIntent, deletes: number): Promise<boolean> {
    const recent = await this.#store.catalogs.changesWithin(this.guildId, TOMBSTONE_DAYS);
    const used = recent.reduce(
      (sum, change) => sum + (change.after.catalogId === catalogId ? change.deletes : 0),
      0,
    );
    return deletes === 0 || used + deletes <= (kind === 'edit' ? MAX_DELETES_BY_HAND : MAX_DELETES);
  }

  async #overlay(base: Catalog, edits: Edit<Track>[]): Promise<PackedTracks> {
    const packed = new PackedTracks();
    const replaced = new Set(edits.map(editedTrackId));
    for await (const tracks of this.#store.tracks.all(base.catalogId)) {
      // A change that Cassandra refused can have left such a track in this one table.
      for (const track of tracks) if (!replaced.has(track.id) && fitsKeys(track)) packed.add(track);
    }
    for (const { after } of edits) if (after) packed.add(after);
    return packed;
  }

  /** The lists, totals and id of a new catalogue of these tracks. */
  async #describe(packed: PackedTracks) {
    const counter = new ListingCounter(CURRENT_LAYOUT);
    await forEachYielding(packed.tracks(), (after) => counter.count({ before: null, after }));
    const { lists, totals } = await counter.against(EMPTY_CATALOG, this.#store);
    return { lists, after: { ...totals, catalogId: totals.tracks > 0 ? (randomUUID() as CatalogId) : null } };
  }

  async #build(
    intent: CatalogIntent,
    packed: PackedTracks,
    record: CatalogPlan | null,
    watcher: WriteWatcher,
  ) {
    const { lists, after } = await this.#describe(packed);
    // Other settings, or another release, can plan the same file differently.
    const digest = packed.digest();
    if (this.pending?.digest !== digest) {
      await this.abandon();
      if (watcher.written > 0) await watcher.checkpoint(0);
    }
    const resumeAt = watcher.written;
    const change =
      this.pending ??
      (await this.#markPending(intent, after, { inPlace: false, deletes: 0, digest }, record));

    const { catalogId: target, version } = change.after;
    if (target && resumeAt === 0) await this.#store.builds.begin(this.guildId, target, lists, version);
    for (let from = resumeAt; target && from < packed.slots; from += TRACKS_PER_CHECKPOINT) {
      const to = Math.min(packed.slots, from + TRACKS_PER_CHECKPOINT);
      await this.#store.builds.addTracks(target, watched(packed, from, to, watcher), version);
      await this.#lease.confirm();
      await watcher.checkpoint(to);
    }
    return this.#commit(change, watcher);
  }

  async #markPending(
    { id, kind, undoes }: CatalogIntent,
    after: Omit<Catalog, 'version'>,
    way: Pick<CatalogChange, 'inPlace' | 'deletes' | 'digest'>,
    plan: CatalogPlan | null,
  ): Promise<CatalogChange> {
    const version = await this.#store.catalogs.nextVersion(this.catalog.version, TIMES_PER_CHANGE);
    const change = {
      id,
      kind,
      before: this.catalog,
      after: { ...after, version },
      ...way,
      ...(undoes && { undoes }),
    };
    await this.#lease.confirm();
    await this.#store.catalogs.markPending(this.guildId, change, plan);
    this.pending = change;
    return change;
  }

  async #commit(change: CatalogChange, watcher: WriteWatcher): Promise<CatalogChange> {
    await this.#lease.confirm();
    await watcher.checkpoint(watcher.written);
    watcher.check(1);
    await this.#store.catalogs.commit(this.guildId, change);
    [this.catalog, this.pending] = [change.after, null];
    return change;
  }
}

function* watched(packed: PackedTracks, from: number, to: number, watcher: WriteWatcher): Generator<Track> {
  for (const slot of packed.usedSlots(from, to)) {
    watcher.check(slot / packed.slots);
    yield packed.get(slot);
  }
}
