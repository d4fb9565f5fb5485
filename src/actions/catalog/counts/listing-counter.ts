import type { Store } from '../../../data/store.ts';
import type { Catalog, Edit, ListEdits, Listing } from '../../../music/catalog.ts';
import type { CatalogLayout } from '../../../music/catalog-layout.ts';
import { filingsOf, fold } from '../../../music/names.ts';
import type { Album } from '../../../music/tracks/album.ts';
import type { Track } from '../../../music/tracks/track.ts';
import { AlbumDifferences, GenreDifferences, NameDifferences } from './differences.ts';

const growth = (edits: Edit<unknown>[]): number =>
  edits.reduce((sum, { before, after }) => sum + (after ? 1 : 0) - (before ? 1 : 0), 0);

const lettersOf = (artist: Listing | null) =>
  artist ? filingsOf(artist.name).map(({ letter }) => letter) : [];

/** Works out what edits of tracks do to the lists of artists, albums, genres and letters, and to the totals. */
export class ListingCounter {
  readonly #layout: CatalogLayout;
  readonly #artists = new NameDifferences(fold);
  readonly #genres = new GenreDifferences();
  readonly #albums = new AlbumDifferences();
  #tracks = 0;

  constructor(layout: CatalogLayout) {
    this.#layout = layout;
  }

  count({ before, after }: Edit<Track>): void {
    const { artistsOf, genresOf } = this.#layout;
    this.#artists.count(before ? artistsOf(before) : [], after ? artistsOf(after) : []);
    this.#genres.count(before ? genresOf(before) : [], after ? genresOf(after) : []);
    this.#albums.count(this.#placed(before), this.#placed(after));
    this.#tracks += (after ? 1 : 0) - (before ? 1 : 0);
  }

  async against(
    base: Catalog,
    store: Store,
  ): Promise<{ lists: ListEdits; totals: Omit<Catalog, 'catalogId' | 'version'> }> {
    const { catalogId } = base;
    const finder = (kind: 'artist' | 'genre' | 'letter') =>
      catalogId && ((name: string) => store.listings[kind](catalogId, name));
    const artists = await this.#artists.edits(finder('artist'));
    const genres = await this.#genres.edits(this.#layout.genreKey, finder('genre'));
    const albums = await this.#albums.edits(catalogId && ((album) => store.albums.find(catalogId, album)));

    const letterDifferences = new NameDifferences((letter) => letter);
    for (const { before, after } of artists) letterDifferences.count(lettersOf(before), lettersOf(after));
    const letters = await letterDifferences.edits(finder('letter'));

    return {
      lists: { artists, albums, genres, letters },
      totals: {
        tracks: base.tracks + this.#tracks,
        artists: base.artists + growth(artists),
        albums: base.albums + growth(albums),
        genres: base.genres + growth(genres),
      },
    };
  }

  #placed(track: Track | null): [Album, Track] | null {
    const album = track && this.#layout.albumOf(track);
    return album && [album, track];
  }
}
