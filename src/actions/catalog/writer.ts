import { randomUUID } from 'node:crypto';
import type { Lease } from '../../data/leases.ts';
import type { Store } from '../../data/store.ts';
import {
  type Catalog,
  type CatalogChange,
  type CatalogPlan,
  type Edit,
  EMPTY_CATALOG,
  reversePlan,
} from '../../music/catalog.ts';
import type { CatalogId, GuildId } from '../../music/ids.ts';
import type { Track } from '../../music/track.ts';
import { paced } from '../../support/pace.ts';
import { DAY_MS, writeTime } from '../../support/time.ts';
import { Tally } from './tally.ts';
import { TrackShelf } from './track-shelf.ts';

/** Cassandra keeps tombstones for ten days, and fails a read that meets 100,000. */
const TOMBSTONE_DAYS = 10;
export const MOST_DELETES = 20_000;
/** Higher, so that a hand edit does not have to rebuild a catalogue that imports brought to the limit. */
const MOST_DELETES_BY_HAND = 40_000;
const TRACKS_PER_CHECKPOINT = 50_000;
/** A change uses up to four write times: its rows, its commit, and the same for its reversal. */
const TIMES_PER_CHANGE = 4;

export type CatalogIntent = Pick<CatalogChange, 'id' | 'kind' | 'undoes'> &
  ({ base: Catalog; edits: Edit<Track>[] } | { everything: TrackShelf });

export interface WriteWatcher {
  /** Slots that an earlier try of the same change has stored. */
  written: number;
  /** Called between batches and before the commit; throws to stop the change. */
  check(fraction: number): void;
  checkpoint(written: number): Promise<void>;
}

const UNWATCHED: WriteWatcher = { written: 0, check() {}, async checkpoint() {} };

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
  if (pending.kind === 'edit') await (pending.inPlace ? writer.finishInPlace() : writer.abandon());
  else if ((await store.imports.get({ guildId, id: pending.id }))?.result !== null) await writer.abandon();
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
    const tally = new Tally();
    for (const edit of edits) tally.count(edit);
    if (base.catalogId && !this.pending) {
      const { lists, totals } = await tally.against(base, this.#store.listings);
      const plan = { ...lists, tracks: edits };
      const deletes = this.#store.builds.deletesOf(base.catalogId, plan);
      if (
        await this.#hasRoom(
          base.catalogId,
          intent,
          deletes + this.#store.builds.deletesOf(base.catalogId, reversePlan(plan)),
        )
      ) {
        await this.#announce(intent, { ...base, ...totals }, { inPlace: true, deletes }, plan);
        return this.finishInPlace(watcher, plan);
      }
    }
    // Undo reads from a hand edit's plan which tracks it touched.
    const record = intent.kind === 'edit' ? { tracks: edits, artists: [], genres: [], letters: [] } : null;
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
    const { catalogs, builds } = this.#store;
    const version = change.after.version + TIMES_PER_CHANGE / 2;
    let deletes = 0;
    if (change.inPlace && change.after.catalogId) {
      const plan = reversePlan(await catalogs.planOf(change));
      await builds.apply(change.after.catalogId, plan, version);
      deletes = change.deletes + builds.deletesOf(change.after.catalogId, plan);
    }
    const { id, before, inPlace } = change;
    await catalogs.commit(
      this.guildId,
      { id, kind: 'abandoned', before, after: { ...before, version }, inPlace, deletes },
      change,
    );
    await this.refresh();
  }

  async #hasRoom(catalogId: CatalogId, { kind }: CatalogIntent, deletes: number): Promise<boolean> {
    const recent = await this.#store.catalogs.changesAfter(
      this.guildId,
      (Date.now() - TOMBSTONE_DAYS * DAY_MS) * 1000,
    );
    const used = recent.reduce(
      (sum, change) => sum + (change.after.catalogId === catalogId ? change.deletes : 0),
      0,
    );
    return deletes === 0 || used + deletes <= (kind === 'edit' ? MOST_DELETES_BY_HAND : MOST_DELETES);
  }

  async #overlay(base: Catalog, edits: Edit<Track>[]): Promise<TrackShelf> {
    const shelf = new TrackShelf();
    const replaced = new Set(edits.map(({ before }) => before?.id));
    for await (const tracks of this.#store.tracks.all(base.catalogId)) {
      for (const track of tracks) if (!replaced.has(track.id)) shelf.add(track);
    }
    for (const { after } of edits) if (after) shelf.add(after);
    return shelf;
  }

  async #build(intent: CatalogIntent, shelf: TrackShelf, record: CatalogPlan | null, watcher: WriteWatcher) {
    const tally = new Tally();
    await paced(shelf.tracks(), (after) => tally.count({ before: null, after }));
    const { lists, totals } = await tally.against(EMPTY_CATALOG, this.#store.listings);
    const resumeAt = this.pending ? watcher.written : 0;
    const catalogId = totals.tracks > 0 ? (randomUUID() as CatalogId) : null;
    const change =
      this.pending ??
      (await this.#announce(intent, { catalogId, ...totals }, { inPlace: false, deletes: 0 }, record));

    const { catalogId: target, version } = change.after;
    if (target && resumeAt === 0) await this.#store.builds.begin(this.guildId, target, lists, version);
    for (let from = resumeAt; target && from < shelf.slots; from += TRACKS_PER_CHECKPOINT) {
      const to = Math.min(shelf.slots, from + TRACKS_PER_CHECKPOINT);
      await this.#store.builds.addTracks(target, watched(shelf, from, to, watcher), version);
      await this.#lease.confirm();
      await watcher.checkpoint(to);
    }
    return this.#commit(change, watcher);
  }

  async #announce(
    { id, kind, undoes }: CatalogIntent,
    after: Omit<Catalog, 'version'>,
    way: Pick<CatalogChange, 'inPlace' | 'deletes'>,
    plan: CatalogPlan | null,
  ): Promise<CatalogChange> {
    const version = Math.max(writeTime(), this.catalog.version + TIMES_PER_CHANGE);
    const change = {
      id,
      kind,
      before: this.catalog,
      after: { ...after, version },
      ...way,
      ...(undoes && { undoes }),
    };
    await this.#lease.confirm();
    await this.#store.catalogs.announce(this.guildId, change, plan);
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

function* watched(shelf: TrackShelf, from: number, to: number, watcher: WriteWatcher): Generator<Track> {
  for (const slot of shelf.usedSlots(from, to)) {
    watcher.check(slot / shelf.slots);
    yield shelf.get(slot);
  }
}
