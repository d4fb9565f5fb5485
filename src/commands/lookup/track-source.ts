import { TRACK_GONE } from '../../actions/catalog/hand-edits.ts';
import { NOT_ACCESSIBLE, requirePlaylist } from '../../actions/playlists/access.ts';
import { type AlbumId, parseTrackId } from '../../music/ids.ts';
import type { TrackSource } from '../../player/selection.ts';
import { Refusal } from '../../support/errors.ts';
import { type PlayKind, playlistId } from '../../views/shared/routes.ts';
import { type Context, findCatalog, requireCatalog } from '../shared/context.ts';
import { requireAlbum } from './album.ts';
import { requireListing } from './listing.ts';
import { requireTrack } from './track.ts';

/** The tracks of a track, album, artist, genre or playlist that the caller may open, in their order. */
export async function requireTrackSource(
  context: Context,
  kind: PlayKind,
  id: string,
): Promise<{ name: string; source: TrackSource }> {
  const { store, caller } = context;
  if (kind === 'playlist') {
    const picked = playlistId.safeParse(id).data;
    if (!picked) throw new Refusal(NOT_ACCESSIBLE);
    const playlist = await requirePlaylist(store, caller, picked, 'view');
    const [entries, catalog] = await Promise.all([store.entries.listed(playlist), findCatalog(context)]);
    const list = entries.map(({ track }) => track);
    return { name: playlist.name, source: { catalogId: catalog?.catalogId ?? null, list } };
  }
  const catalog = await requireCatalog(context);
  const { catalogId } = catalog;
  if (kind === 'track') {
    const picked = parseTrackId(id);
    if (!picked) throw new Refusal(TRACK_GONE);
    const track = await requireTrack(context, picked, catalog);
    return { name: track.title, source: { catalogId, list: [track] } };
  }
  if (kind === 'album') {
    const album = await requireAlbum(context, catalog, id as AlbumId);
    return { name: album.name, source: { catalogId, list: await store.tracks.ofAlbum(catalogId, album.id) } };
  }
  const { name } = await requireListing(context, catalog, kind, id);
  const pages =
    kind === 'artist' ? store.tracks.ofArtist(catalogId, name) : store.tracks.ofGenre(catalogId, name);
  return { name, source: { pages } };
}
