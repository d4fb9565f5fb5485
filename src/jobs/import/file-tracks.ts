import type { ImportReport } from '../../data/jobs/types.ts';
import type { FileRow, RejectedRow, UsableRow } from '../../files/types.ts';
import { derivedTrackId, type TrackId, uuidOfText } from '../../music/ids.ts';
import { PackedTracks } from '../../music/tracks/packed-tracks.ts';
import { differClearly } from '../../music/tracks/song.ts';
import { distinctGenres, type Track, withFallback } from '../../music/tracks/track.ts';
import { append } from '../../support/lists.ts';
import { forEachYielding } from '../../support/pace.ts';
import { MAX_NAMESAKES_COMPARED } from './pair-namesakes.ts';

const EXAMPLES = 3;
/** Past this, rejected rows are only counted: the list would show nothing new. */
const MAX_REJECTIONS_LISTED = 100_000;

/** The distinct tracks of a file, with its repeats merged. */
export class FileTracks {
  readonly packed = new PackedTracks();
  /** Slots of rows that bring an id, by that id. */
  readonly byOwnId = new Map<TrackId, number>();
  /** Slots of the other rows, by the id that their details give. */
  readonly byDerivedId = new Map<TrackId, number>();
  /** Rows that have a first row's names but are another recording, by that first row's slot. */
  readonly variants = new Map<number, number[]>();
  readonly rejections: RejectedRow[] = [];
  readonly counts = { rows: 0, repeated: 0, rejected: 0 };
  readonly warnings: ImportReport['warnings'] = { count: 0, first: [] };
  readonly firstTracks: ImportReport['firstTracks'] = [];
  readonly #maxGenres: number;

  constructor(maxGenres: number) {
    this.#maxGenres = maxGenres;
  }

  get size(): number {
    return this.byOwnId.size + this.byDerivedId.size;
  }

  /** Returns the slot of the row's track. A warning names the `place`, or else the line. */
  add(row: FileRow, place?: string): number | null {
    this.counts.rows++;
    if ('track' in row) return this.#addUsable(row, place);
    if (this.counts.rejected++ < MAX_REJECTIONS_LISTED) this.rejections.push(row);
    return null;
  }

  /** A row without an id repeats a row that has one, if artist, title and album agree. */
  async mergeAcrossKinds(): Promise<void> {
    if (this.byDerivedId.size === 0) return;
    await forEachYielding(this.byOwnId, ([id, slot]) => {
      const derived = derivedTrackId(this.packed.get(slot));
      const twin = this.byDerivedId.get(derived);
      if (twin === undefined || this.variants.has(twin)) return;
      const [first, later] = [this.packed.get(Math.min(slot, twin)), this.packed.get(Math.max(slot, twin))];
      if (differClearly(first, later)) return;
      this.packed.set(slot, { ...this.#merged(first, later), id });
      this.packed.set(twin, null);
      this.byDerivedId.delete(derived);
    });
  }

  #addUsable({ id, track: details, line, warning }: UsableRow, place: string | undefined): number {
    if (warning && this.warnings.count++ < EXAMPLES)
      this.warnings.first.push(`${place ?? `Line ${line}`}: ${warning}`);
    const track = Object.assign(details, { id: id ?? derivedTrackId(details) });
    const slots = id ? this.byOwnId : this.byDerivedId;
    const first = slots.get(track.id);
    if (!id && first !== undefined) track.id = this.#idAmongNamesakes(first, track);
    const slot = slots.get(track.id);
    if (slot !== undefined) {
      this.packed.set(slot, this.#merged(this.packed.get(slot), track));
      return slot;
    }
    const added = this.packed.add(track);
    slots.set(flat(track.id), added);
    if (first !== undefined) append(this.variants, first, added);
    const { artist, title, genres, seconds } = track;
    if (this.firstTracks.length < EXAMPLES) this.firstTracks.push({ artist, title, genres, seconds });
    return added;
  }

  /** That of the first earlier row that may be the same recording, or else one from what sets this one apart. */
  #idAmongNamesakes(first: number, track: Track): TrackId {
    for (const slot of [first, ...(this.variants.get(first)?.slice(0, MAX_NAMESAKES_COMPARED) ?? [])]) {
      const earlier = this.packed.get(slot);
      if (!differClearly(earlier, track)) return earlier.id;
    }
    return uuidOfText([track.id, track.disc, track.trackNumber, track.seconds].join('\n')) as TrackId;
  }

  /** Genres are united; otherwise the first value wins. */
  #merged(first: Track, later: Track): Track {
    this.counts.repeated++;
    const genres = distinctGenres([...first.genres, ...later.genres]).slice(0, this.#maxGenres);
    return { ...withFallback(first, later), genres };
  }
}

/** A slice of a string keeps the whole text that it was cut from in memory; a copy does not. */
const flat = (id: TrackId): TrackId => Buffer.from(id, 'latin1').toString('latin1') as TrackId;
