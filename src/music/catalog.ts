import type { CatalogId, ChangeId, TrackId } from './ids.ts';
import type { AlbumListing } from './tracks/album.ts';
import { sameDetails, type Track } from './tracks/track.ts';

export const CATALOG_UNDO_DAYS = 7;

/** A server's catalogue at one moment. `version` is the time of its last change, in microseconds. */
export interface Catalog {
  catalogId: CatalogId | null;
  version: number;
  tracks: number;
  artists: number;
  albums: number;
  genres: number;
}

export type FilledCatalog = Catalog & { catalogId: CatalogId };

export const EMPTY_CATALOG: Catalog = {
  catalogId: null,
  version: 0,
  tracks: 0,
  artists: 0,
  albums: 0,
  genres: 0,
};

export const isFilled = (catalog: Catalog): catalog is FilledCatalog =>
  catalog.catalogId !== null && catalog.tracks > 0;

/** Null stands for absent, so one shape serves adding, changing and removing. */
export interface Edit<T> {
  before: T | null;
  after: T | null;
}

export const editedTrackId = ({ before, after }: Edit<Track>): TrackId => ((after ?? before) as Track).id;

export const changesTrack = ({ before, after }: Edit<Track>): boolean =>
  before && after ? !sameDetails(before, after) : before !== after;

/** An artist or genre with its number of tracks, or a letter with its number of artists. */
export interface Listing {
  name: string;
  count: number;
  /** Of a genre: how many tracks spell it each way. */
  spellings?: [spelling: string, tracks: number][];
}

export interface ListEdits {
  artists: Edit<Listing>[];
  albums: Edit<AlbumListing>[];
  genres: Edit<Listing>[];
  letters: Edit<Listing>[];
}

export const NO_LIST_EDITS: ListEdits = { artists: [], albums: [], genres: [], letters: [] };

/** Everything that a change writes in place. It holds values, not differences, so a replay is harmless. */
export interface CatalogPlan extends ListEdits {
  tracks: Edit<Track>[];
}

const reverseEdit = <T>({ before, after }: Edit<T>): Edit<T> => ({ before: after, after: before });

export const reversePlan = (plan: CatalogPlan): CatalogPlan => ({
  tracks: plan.tracks.map(reverseEdit),
  artists: plan.artists.map(reverseEdit),
  albums: plan.albums.map(reverseEdit),
  genres: plan.genres.map(reverseEdit),
  letters: plan.letters.map(reverseEdit),
});

/** `edit` is by hand; `abandoned` is the rolling back of a change that was cancelled or failed. */
export type CatalogChangeKind = 'merge' | 'replace' | 'clear' | 'undo' | 'rebuild' | 'edit' | 'abandoned';

export interface CatalogChange {
  id: ChangeId;
  kind: CatalogChangeKind;
  before: Catalog;
  after: Catalog;
  /** Whether it wrote into an existing catalogue, by a stored plan, rather than build a new one. */
  inPlace: boolean;
  /** The tombstones that it left in `after.catalogId`. */
  deletes: number;
  undoes?: ChangeId;
  /** Of the tracks that go into a new catalogue. A half-built one is resumed only with the same. */
  digest?: string;
}
