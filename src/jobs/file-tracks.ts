import { TrackShelf } from '../actions/catalog/track-shelf.ts';
import type { FileRow, RejectedRow, UsableRow } from '../files/types.ts';
import { derivedTrackId, type TrackId } from '../music/ids.ts';
import type { FileFindings } from '../music/imports.ts';
import { distinctGenres, type Track, withFallback } from '../music/track.ts';
import { paced } from '../support/pace.ts';

const EXAMPLES = 3;
/** Past this, rejected rows are only counted: the list would show nothing new. */
export const MOST_REJECTIONS_LISTED = 100_000;

/** The distinct tracks of a file, with its repeats merged. */
export class FileTracks {
  readonly shelf = new TrackShelf();
  /** Slots of rows that bring an id, by that id. */
  readonly byOwnId = new Map<TrackId, number>();
  /** Slots of the other rows, by the id that their artist, title and album give. */
  readonly byDerivedId = new Map<TrackId, number>();
  readonly rejections: RejectedRow[] = [];
  readonly counts = { rows: 0, repeated: 0, rejected: 0 };
  readonly warnings: FileFindings['warnings'] = { count: 0, first: [] };
  readonly firstTracks: FileFindings['firstTracks'] = [];
  readonly #maxGenres: number;

  constructor(maxGenres: number) {
    this.#maxGenres = maxGenres;
  }

  get size(): number {
    return this.byOwnId.size + this.byDerivedId.size;
  }

  add(row: FileRow): void {
    this.counts.rows++;
    if ('track' in row) this.#addUsable(row);
    else if (this.counts.rejected++ < MOST_REJECTIONS_LISTED) this.rejections.push(row);
  }

  /** A row without an id repeats a row that has one, if artist, title and album agree. */
  async mergeAcrossKinds(): Promise<void> {
    if (this.byDerivedId.size === 0) return;
    await paced(this.byOwnId, ([id, slot]) => {
      const derived = derivedTrackId(this.shelf.get(slot));
      const twin = this.byDerivedId.get(derived);
      if (twin === undefined) return;
      const [first, later] = [this.shelf.get(Math.min(slot, twin)), this.shelf.get(Math.max(slot, twin))];
      this.shelf.set(slot, { ...this.#merged(first, later), id });
      this.shelf.set(twin, null);
      this.byDerivedId.delete(derived);
    });
  }

  #addUsable({ id, track: details, line, warning }: UsableRow): void {
    if (warning && this.warnings.count++ < EXAMPLES) this.warnings.first.push(`Line ${line}: ${warning}`);
    const track = { ...details, id: id ?? derivedTrackId(details) };
    const slots = id ? this.byOwnId : this.byDerivedId;
    const slot = slots.get(track.id);
    if (slot !== undefined) {
      this.shelf.set(slot, this.#merged(this.shelf.get(slot), track));
      return;
    }
    slots.set(flat(track.id), this.shelf.add(track));
    const { artist, title, genres, seconds } = track;
    if (this.firstTracks.length < EXAMPLES) this.firstTracks.push({ artist, title, genres, seconds });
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
