import type { Edit } from '../../music/catalog.ts';
import type { ArtistId, GenreId, TrackId } from '../../music/ids.ts';
import type { Album } from '../../music/tracks/album.ts';
import type { Track } from '../../music/tracks/track.ts';
import { mapYielding } from '../../support/pace.ts';
import type { SearchResult } from '../matching/find.ts';
import { ALBUMS, ARTISTS, GENRES, type Named } from './name-kinds.ts';
import { NamePacker, NameTable, type PackedNameTable } from './name-table.ts';
import { arraysIn } from './packed.ts';
import { type Row, rowOf, type TrackHit } from './track-row.ts';
import { type PackedTrackTable, type TrackOptions, TrackPacker, TrackTable } from './track-table.ts';

export interface PackedIndex {
  /** The catalogue's version that it holds. */
  version: number;
  tracks: PackedTrackTable;
  artists: PackedNameTable;
  albums: PackedNameTable;
  genres: PackedNameTable;
}

/** Every query is tried against each edited track, so past this many a new index is the better choice. */
const MAX_EDITED = 2000;
const BYTES_BESIDE_ARRAYS = 50_000;
const BYTES_PER_STARRED = 2000;
const BYTES_PER_EDITED = 4000;

/** Makes an index. It does not yield, so all but a small catalogue needs a thread. */
export class IndexPacker {
  readonly #tracks = new TrackPacker();
  readonly #names = [new NamePacker(ARTISTS), new NamePacker(ALBUMS), new NamePacker(GENRES)];

  /** Takes each track's `Row` as JSON. */
  add(rows: string[]): this {
    for (const json of rows) {
      const row: Row = JSON.parse(json);
      this.#tracks.add(row, json);
      for (const names of this.#names) names.add(row);
    }
    return this;
  }

  pack(version: number): PackedIndex {
    const [artists, albums, genres] = this.#names.map((names) => names.pack());
    return { version, tracks: this.#tracks.pack(), artists, albums, genres } as PackedIndex;
  }
}

/** The searchable copy of one catalogue: an index that never changes, and the edits since it was built. */
export class TrackIndex {
  /** The catalogue's version that it holds. */
  version: number;
  readonly #packedBytes: number;
  readonly #tracks: TrackTable;
  readonly #artists: NameTable<Named<ArtistId>>;
  readonly #albums: NameTable<Album>;
  readonly #genres: NameTable<Named<GenreId>>;

  constructor(packed: PackedIndex) {
    this.version = packed.version;
    this.#packedBytes = arraysIn(packed).reduce((sum, array) => sum + array.byteLength, BYTES_BESIDE_ARRAYS);
    this.#tracks = new TrackTable(packed.tracks);
    this.#artists = new NameTable(ARTISTS, packed.artists);
    this.#albums = new NameTable(ALBUMS, packed.albums);
    this.#genres = new NameTable(GENRES, packed.genres);
  }

  get bytes(): number {
    const { edited, starred } = this.#tracks;
    return this.#packedBytes + edited * BYTES_PER_EDITED + starred * BYTES_PER_STARRED;
  }

  /** How many more edits it should be given. */
  get room(): number {
    return MAX_EDITED - this.#tracks.edited;
  }

  /** Works in short turns. Only the id of `before` counts, so an edit may be applied twice. */
  async apply(edits: Edit<Track>[]): Promise<void> {
    await mapYielding(edits, ({ before, after }) => {
      if (before && before.id !== after?.id) this.#set(before.id, null);
      if (after) this.#set(after.id, after);
    });
  }

  tracks(query: string, options: TrackOptions): SearchResult<TrackHit> {
    return this.#tracks.search(query, options);
  }

  artists(query: string, limit: number): SearchResult<Named<ArtistId>> {
    return this.#artists.search(query, limit);
  }

  albums(query: string, limit: number): SearchResult<Album> {
    return this.#albums.search(query, limit);
  }

  genres(query: string, limit: number): SearchResult<Named<GenreId>> {
    return this.#genres.search(query, limit);
  }

  #set(id: TrackId, track: Track | null): void {
    const [before, after] = [this.#tracks.get(id), track && rowOf(track)];
    this.#tracks.set(id, after);
    for (const names of [this.#artists, this.#albums, this.#genres]) {
      // In this order, a name that the track keeps is never left without tracks, and so keeps its spelling.
      if (after) names.count(after, 1);
      if (before) names.count(before, -1);
    }
  }
}
