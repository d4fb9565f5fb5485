import pMap from 'p-map';
import type { Store } from '../../data/store.ts';
import { LOOKUPS_IN_FLIGHT } from '../../data/tracks.ts';
import type { Catalog } from '../../music/catalog.ts';
import { type CatalogId, derivedTrackId, type TrackId } from '../../music/ids.ts';
import { PackedTracks } from '../../music/packed-tracks.ts';
import type { Track } from '../../music/track.ts';
import type { Attempt } from '../attempt.ts';
import type { FileTracks } from './file-tracks.ts';

/** One look-up costs about as much as scanning this many tracks. */
const TRACKS_PER_LOOKUP = 50;
const MAX_ROWS_LOOKED_UP = 5000;
const NONE = -1;

/** Which track of the catalogue each track of a file is. */
export class Matches {
  /** The catalogue's tracks that were read: all of them, unless the file is small. */
  readonly existing = new PackedTracks();
  /** Derived ids that a new track cannot have, since another track has them. */
  readonly takenIds = new Set<TrackId>();
  readonly #file: FileTracks;
  readonly #bySlot: Int32Array;
  /** Tracks that were renamed, yet still have the id that a row of the file derives. */
  readonly #renamed: [slot: number, index: number][] = [];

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
    const { byOwnId, byDerivedId } = this.#file;
    const index = this.existing.add(track);
    const derived = byDerivedId.size > 0 ? derivedTrackId(track) : track.id;
    const byId = byOwnId.get(track.id);
    const slot = byId ?? byDerivedId.get(derived);
    if (slot !== undefined) {
      // Among namesakes, the choice must not depend on the order in which they are read.
      const rival = this.of(slot);
      if (!rival || (rival.id !== derived && (track.id === derived || track.id < rival.id)))
        this.#bySlot[slot] = index;
    }
    const claimant = derived === track.id ? undefined : byDerivedId.get(track.id);
    if (claimant !== undefined) this.#renamed.push([claimant, index]);
  }

  /** Rows that matched nothing by name fall back on the track that has their id. */
  settleRenamed(): void {
    const isMatched = this.#matchedFlags();
    for (const [slot, index] of this.#renamed) {
      if (this.#bySlot[slot] !== NONE) continue;
      if (isMatched[index]) this.takenIds.add(this.existing.get(index).id);
      else this.#bySlot[slot] = index;
    }
    for (const id of this.#file.byDerivedId.keys()) if (this.#file.byOwnId.has(id)) this.takenIds.add(id);
  }

  *unmatched(): Generator<Track> {
    const isMatched = this.#matchedFlags();
    for (const index of this.existing.usedSlots()) if (!isMatched[index]) yield this.existing.get(index);
  }

  #matchedFlags(): Uint8Array {
    const flags = new Uint8Array(this.existing.slots);
    for (const index of this.#bySlot) if (index !== NONE) flags[index] = 1;
    return flags;
  }
}

export async function matchExisting(store: Store, catalog: Catalog, file: FileTracks, attempt: Attempt) {
  const matches = new Matches(file);
  const { catalogId } = catalog;
  const isSmall = file.size <= MAX_ROWS_LOOKED_UP && file.size * TRACKS_PER_LOOKUP < catalog.tracks;
  if (!isSmall) attempt.reserveTracks(catalog.tracks);
  const pages = catalogId && isSmall ? [await lookUp(store, catalogId, file)] : store.tracks.all(catalogId);
  for await (const tracks of pages) {
    for (const track of tracks) matches.offer(track);
    attempt.advance('comparing', matches.existing.slots / catalog.tracks);
  }
  matches.settleRenamed();
  return matches;
}

async function lookUp({ tracks }: Store, catalogId: CatalogId, file: FileTracks): Promise<Track[]> {
  const found = await tracks.byIds(catalogId, [...file.byOwnId.keys(), ...file.byDerivedId.keys()]);
  const namesakesOf = (slot: number) => tracks.byArtistAndTitle(catalogId, file.packed.get(slot));
  const namesakes = await pMap(file.byDerivedId.values(), namesakesOf, { concurrency: LOOKUPS_IN_FLIGHT });
  for (const track of namesakes.flat()) found.set(track.id, track);
  return [...found.values()];
}
