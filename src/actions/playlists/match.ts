import pMap from 'p-map';
import type { Store } from '../../data/store.ts';
import { LOOKUPS_IN_FLIGHT } from '../../data/tracks.ts';
import { type CatalogId, derivedTrackId, type TrackId } from '../../music/ids.ts';
import { type Track, withFallback } from '../../music/track.ts';
import type { TrackDetails } from '../../music/track-fields.ts';

interface FileTrack {
  id: TrackId | null;
  track: TrackDetails;
}

/** By id, then by artist, title and album, then by artist and title on any album. */
async function findInCatalog(
  { tracks }: Store,
  catalogId: CatalogId,
  { id, track }: FileTrack,
): Promise<Track | null> {
  const byId = id && (await tracks.byId(catalogId, id));
  if (byId) return byId;
  const namesakes = await tracks.byArtistAndTitle(catalogId, track);
  return namesakes.find((other) => derivedTrackId(other) === derivedTrackId(track)) ?? namesakes[0] ?? null;
}

/** A file's rows as tracks, in order: the catalogue's where it has them, else the member's own. */
export async function matchToCatalog(store: Store, catalogId: CatalogId | null, rows: FileTrack[]) {
  const found = catalogId
    ? await pMap(rows, (row) => findInCatalog(store, catalogId, row), { concurrency: LOOKUPS_IN_FLIGHT / 4 })
    : [];
  const tracks = rows.map(({ id, track }, index): Track => {
    const match = found[index];
    return match ? withFallback(match, track) : { ...track, id: id ?? derivedTrackId(track) };
  });
  return { tracks, matched: found.filter(Boolean).length };
}
