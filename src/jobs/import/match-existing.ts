import pMap from 'p-map';
import { LOOKUPS_IN_FLIGHT } from '../../data/catalog/tracks.ts';
import type { Store } from '../../data/store.ts';
import type { Catalog } from '../../music/catalog.ts';
import { type CatalogId, derivedTrackId, type TrackId } from '../../music/ids.ts';
import { caseless } from '../../music/names.ts';
import { PackedTracks } from '../../music/tracks/packed-tracks.ts';
import { differClearly, isSameSong, songOf } from '../../music/tracks/song.ts';
import { type Track, withFallback } from '../../music/tracks/track.ts';
import { append } from '../../support/lists.ts';
import { forEachYielding } from '../../support/pace.ts';
import type { Attempt } from '../attempt.ts';
import type { FileTracks } from './file-tracks.ts';
import { MAX_NAMESAKES_COMPARED, nearestTo, pairNamesakes } from './pair-namesakes.ts';

/** One look-up costs about as much as scanning this many tracks. */
const TRACKS_PER_LOOKUP = 50;
const MAX_ROWS_LOOKED_UP = 5000;
const NONE = -1;

const namesOf = ({ artist, title }: Track): string => `${caseless(artist)}\n${caseless(title)}`;

const areOneButForAlbum = (a: Track, b: Track): boolean =>
  (a.album === null) !== (b.album === null) && isSameSong(songOf(a), songOf(b));

/** The rows and tracks that no rule has paired yet. */
export interface OpenMatches {
  has(slot: number): boolean;
  tracks(): Generator<[index: number, track: Track]>;
  match(slot: number, index: number): void;
}

/** Further rules, by their place among the usual ones. They need the whole catalogue to be read. */
export type ExtraRules = Record<'afterNames' | 'last', (open: OpenMatches) => Promise<void>>;

/** Which track of the catalogue each track of a file is. Rows are known by their slot, tracks by their index. */
export class Matches {
  /** The catalogue's tracks that were read: all of them, unless the file is small. */
  readonly existing = new PackedTracks();
  /** Derived ids that a new track cannot have, since another track has them. */
  readonly takenIds = new Set<TrackId>();
  /** Rows without an album that are a track which another row already is. */
  readonly repeats = new Set<number>();
  readonly #file: FileTracks;
  readonly #bySlot: Int32Array;
  /** Where names alone do not decide: the tracks that have them, by the slot of the first row that has. */
  readonly #namesakes = new Map<number, number[]>();
  /** Tracks that have the id which a row of the file derives, though they may have been renamed. */
  readonly #idHolders: [slot: number, index: number][] = [];

  constructor(file: FileTracks) {
    this.#file = file;
    this.#bySlot = new Int32Array(file.packed.slots).fill(NONE);
  }

  of(slot: number): Track | null {
    const index = this.#bySlot[slot] ?? NONE;
    return index === NONE ? null : this.existing.get(index);
  }

  /** A row's own id decides. A row without one matches by artist, title and album. */
  offer(track: Track): void {
    const { byOwnId, byDerivedId, variants } = this.#file;
    const index = this.existing.add(track);
    const derived = byDerivedId.size > 0 ? derivedTrackId(track) : track.id;
    const byId = byOwnId.get(track.id);
    const slot = byId ?? byDerivedId.get(derived);
    const isAlone = slot !== undefined && this.#bySlot[slot] === NONE && !variants.has(slot);
    if (slot !== undefined) {
      if (isAlone) this.#bySlot[slot] = index;
      else append(this.#namesakes, slot, index);
    }
    const claimant = isAlone && derived === track.id ? undefined : byDerivedId.get(track.id);
    if (claimant !== undefined) this.#idHolders.push([claimant, index]);
  }

  /** Decides what had to wait until every track was offered. */
  async settle(extra?: ExtraRules): Promise<void> {
    await forEachYielding(this.#namesakes, ([slot, indexes]) => this.#settleNamesakes(slot, indexes));
    const slotOf = this.#slotsByIndex();
    const open: OpenMatches = {
      has: (slot) => this.#bySlot[slot] === NONE && !this.repeats.has(slot),
      tracks: () => this.#unmatched(slotOf),
      match: (slot, index) => this.#match(slot, index, slotOf),
    };
    await extra?.afterNames(open);
    this.#settleRenamed(slotOf);
    await this.#settleAlbumless(slotOf);
    await extra?.last(open);
    for (const id of this.#file.byDerivedId.keys()) if (this.#file.byOwnId.has(id)) this.takenIds.add(id);
  }

  *unmatched(): Generator<Track> {
    for (const [, track] of this.#unmatched(this.#slotsByIndex())) yield track;
  }

  *#unmatched(slotOf: Int32Array): Generator<[index: number, track: Track]> {
    for (const index of this.existing.usedSlots())
      if (slotOf[index] === NONE) yield [index, this.existing.get(index)];
  }

  #settleNamesakes(first: number, indexes: number[]): void {
    const { packed, variants } = this.#file;
    const rows = [first, ...(variants.get(first) ?? [])].map((slot) => ({ ...packed.get(slot), slot }));
    const tracks = [this.#bySlot[first] ?? NONE, ...indexes]
      .filter((index) => index !== NONE)
      .map((index) => ({ ...this.existing.get(index), index }));
    this.#bySlot[first] = NONE;
    for (const { id } of tracks) this.takenIds.add(id);
    for (const [{ slot }, { index }] of pairNamesakes(rows, tracks)) this.#bySlot[slot] = index;
  }

  /** Rows that matched nothing by name fall back on the track that has their id. */
  #settleRenamed(slotOf: Int32Array): void {
    for (const [slot, index] of this.#idHolders) {
      if (this.#bySlot[slot] !== NONE) continue;
      const [row, track] = [this.#file.packed.get(slot), this.existing.get(index)];
      // A track that has only gained an album still has the id of a row without one, whatever its length.
      const isAnother = namesOf(row) === namesOf(track) && differClearly(row, track);
      if (slotOf[index] !== NONE || isAnother) this.takenIds.add(track.id);
      else this.#match(slot, index, slotOf);
    }
  }

  /** Where the row or the track lacks an album, the same names and about the same length are enough. */
  async #settleAlbumless(slotOf: Int32Array): Promise<void> {
    const { packed, byDerivedId } = this.#file;
    if (this.existing.slots === 0) return;
    const open = new Set<number>();
    await forEachYielding(byDerivedId.values(), (slot) => {
      // A row corrects the length of the track with its names only if it fits no other.
      const track = this.of(slot);
      if (!track || differClearly(packed.get(slot), track)) open.add(slot);
    });
    if (open.size === 0) return;
    const byNames = new Map<string, number[]>();
    await forEachYielding(open, (slot) => byNames.set(namesOf(packed.get(slot)), []));
    await forEachYielding(this.existing.usedSlots(), (index) =>
      byNames.get(namesOf(this.existing.get(index)))?.push(index),
    );
    // A row that moves frees its former track, which an earlier row may fit.
    for (let isTrackFreed = true; isTrackFreed; ) {
      isTrackFreed = false;
      await forEachYielding(open, (slot) => {
        const former = this.#bySlot[slot];
        const row = packed.get(slot);
        const namesakes = byNames.get(namesOf(row)) ?? [];
        if (namesakes.length === 0 || this.#matchButForAlbum(slot, row, namesakes, slotOf)) open.delete(slot);
        if (former !== NONE && former !== this.#bySlot[slot]) isTrackFreed = true;
      });
    }
  }

  /** Returns whether the row found a track of its own. */
  #matchButForAlbum(slot: number, row: Track, indexes: number[], slotOf: Int32Array): boolean {
    const { packed } = this.#file;
    const namesakes = indexes
      .slice(0, MAX_NAMESAKES_COMPARED)
      .map((index) => ({ ...this.existing.get(index), index, taker: slotOf[index] ?? NONE }));
    const free = nearestTo(
      row,
      namesakes.filter(
        (track) => track.taker === NONE && areOneButForAlbum(row, track) && !this.#becomesTwin(row, track),
      ),
    );
    // A track that another row has taken is judged as that row will leave it, as a second import would find it.
    const repeats = (track: Track & { taker: number }) =>
      track.taker !== NONE &&
      packed.get(track.taker).album !== null &&
      areOneButForAlbum(row, withFallback(packed.get(track.taker), track));
    this.repeats.delete(slot);
    if (free) this.#match(slot, free.index, slotOf);
    else if (row.album === null && namesakes.some(repeats)) {
      this.#match(slot, NONE, slotOf);
      this.repeats.add(slot);
    }
    return free !== undefined;
  }

  /** Whether a row without an album would make the track one that another row is too, which a second import would then pick. */
  #becomesTwin(row: Track, track: Track): boolean {
    const { packed, byDerivedId, variants } = this.#file;
    const first = row.album === null ? byDerivedId.get(derivedTrackId(track)) : undefined;
    const others =
      first === undefined ? [] : [first, ...(variants.get(first) ?? [])].slice(0, MAX_NAMESAKES_COMPARED);
    return others.some((slot) => !differClearly(packed.get(slot), withFallback(row, track)));
  }

  #match(slot: number, index: number, slotOf: Int32Array): void {
    const former = this.#bySlot[slot] ?? NONE;
    if (former !== NONE) slotOf[former] = NONE;
    this.#bySlot[slot] = index;
    if (index !== NONE) slotOf[index] = slot;
  }

  #slotsByIndex(): Int32Array {
    const slots = new Int32Array(this.existing.slots).fill(NONE);
    this.#bySlot.forEach((index, slot) => {
      if (index !== NONE) slots[index] = slot;
    });
    return slots;
  }
}

export async function matchExisting(
  store: Store,
  catalog: Catalog,
  file: FileTracks,
  attempt: Attempt,
  { extraRules, readsAll }: { extraRules: ExtraRules | undefined; readsAll: boolean },
) {
  const matches = new Matches(file);
  const { catalogId } = catalog;
  const isSmall =
    !readsAll && file.size <= MAX_ROWS_LOOKED_UP && file.size * TRACKS_PER_LOOKUP < catalog.tracks;
  if (!isSmall) attempt.reserveTracks(catalog.tracks);
  const pages = catalogId && isSmall ? [await lookUp(store, catalogId, file)] : store.tracks.all(catalogId);
  for await (const tracks of pages) {
    for (const track of tracks) matches.offer(track);
    attempt.advance('comparing', matches.existing.slots / catalog.tracks);
  }
  await matches.settle(extraRules);
  return matches;
}

async function lookUp({ tracks }: Store, catalogId: CatalogId, file: FileTracks): Promise<Track[]> {
  const found = await tracks.byIds(catalogId, [...file.byOwnId.keys(), ...file.byDerivedId.keys()]);
  const namesakesOf = (slot: number) => tracks.byArtistAndTitle(catalogId, file.packed.get(slot));
  const namesakes = await pMap(file.byDerivedId.values(), namesakesOf, { concurrency: LOOKUPS_IN_FLIGHT });
  for (const track of namesakes.flat()) found.set(track.id, track);
  return [...found.values()];
}
