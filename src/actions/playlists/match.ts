import pMap from 'p-map';
import { LOOKUPS_IN_FLIGHT } from '../../data/catalog/tracks.ts';
import type { Store } from '../../data/store.ts';
import { type CatalogId, derivedTrackId, type TrackId } from '../../music/ids.ts';
import { firstLetter, OTHER_LETTER } from '../../music/names.ts';
import { artistsOf } from '../../music/tracks/credits.ts';
import {
  artistKeysOf,
  bestMatch,
  lookupKeysOf,
  type Song,
  SongIndex,
  songOf,
} from '../../music/tracks/song.ts';
import { type Track, withFallback } from '../../music/tracks/track.ts';
import type { TrackDetails } from '../../music/tracks/track-fields.ts';
import { mapYielding } from '../../support/pace.ts';

interface FileTrack {
  id: TrackId | null;
  track: TrackDetails;
}

/** The catalogue's artists whose names may be those of the songs, written another way. */
async function likelyArtists({ listings }: Store, catalogId: CatalogId, songs: Song[]): Promise<Set<string>> {
  const keys = new Set(songs.flatMap(lookupKeysOf));
  // A key has lost its "The" and its punctuation, so the letter as written counts too.
  const names = [...keys, ...songs.flatMap(({ track }) => artistsOf(track))];
  const found = new Set<string>();
  for (const letter of new Set([OTHER_LETTER, ...names.map(firstLetter)])) {
    for await (const artists of listings.artistsUnder(catalogId, letter)) {
      for (const { name } of artists)
        if (lookupKeysOf(artistKeysOf({ artist: name, artists: [] })).some((key) => keys.has(key)))
          found.add(name);
    }
  }
  return found;
}

/** For each track, the catalogue's that is the same song. */
export async function findSongs(
  store: Store,
  catalogId: CatalogId,
  tracks: TrackDetails[],
  isWanted = (_: Track) => true,
): Promise<(Track | null)[]> {
  if (tracks.length === 0) return [];
  const songs = await mapYielding(tracks, songOf);
  const titles = new Set(songs.flatMap(({ title }) => title.possibleKeys));
  const index = new SongIndex();
  const readArtist = async (artist: string) => {
    for await (const page of store.tracks.ofArtist(catalogId, artist))
      for (const song of page.filter(isWanted).map(songOf))
        if (song.title.possibleKeys.some((key) => titles.has(key))) index.add(song);
  };
  await pMap(await likelyArtists(store, catalogId, songs), readArtist, {
    concurrency: LOOKUPS_IN_FLIGHT / 4,
  });
  return mapYielding(songs, (song) => bestMatch(song, index.candidatesFor(song)));
}

/** A file's rows as tracks, in order: the catalogue's where it has their id or song, else the member's own. */
export async function matchToCatalog<Row extends FileTrack>(
  store: Store,
  catalogId: CatalogId | null,
  rows: Row[],
) {
  const byId = await store.tracks.byIds(catalogId, new Set(rows.flatMap(({ id }) => id ?? [])));
  const rest = rows.filter(({ id }) => !(id && byId.has(id)));
  const songs = catalogId
    ? await findSongs(
        store,
        catalogId,
        rest.map(({ track }) => track),
      )
    : [];
  const bySong = new Map(rest.map((row, index) => [row, songs[index]]));
  const matchOf = (row: Row) => (row.id && byId.get(row.id)) || bySong.get(row);
  const tracks = await mapYielding(rows, (row): Track => {
    const match = matchOf(row);
    return match ? withFallback(match, row.track) : { ...row.track, id: row.id ?? derivedTrackId(row.track) };
  });
  return { tracks, unmatched: rows.filter((row) => !matchOf(row)) };
}
