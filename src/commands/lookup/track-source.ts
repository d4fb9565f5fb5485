import { TRACK_GONE } from '../../actions/catalog/hand-edits.ts';
import { NOT_ACCESSIBLE, requirePlaylist } from '../../actions/playlists/access.ts';
import { uploadedTracksOf } from '../../data/jobs/types.ts';
import { type AlbumId, parseTrackId } from '../../music/ids.ts';
import type { TrackSource } from '../../player/selection.ts';
import { Refusal } from '../../support/errors.ts';
import { changeId, type PlayKind, playlistId } from '../../views/shared/routes.ts';
import { type Context, findCatalog, requireCatalog, requireGuild } from '../shared/context.ts';
import { requireAlbum } from './album.ts';
import { requireListing } from './listing.ts';
import { requireTrack } from './track.ts';

/** The tracks of a track, album, artist, genre, playlist or upload that the caller may open, in their order. */
export async function requireTrackSource(
  context: Context,
  kind: Exclude<PlayKind, 'station'>,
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
  if (kind === 'upload') {
    const jobId = changeId.safeParse(id).data;
    const job = jobId && (await store.jobs.get({ guildId: requireGuild(context), id: jobId }));
    const ids = job ? uploadedTracksOf(job).map(({ track }) => track.id) : [];
    const list = [...(await store.tracks.byIds(catalogId, ids)).values()];
    if (list.length === 0) throw new Refusal('None of those tracks is in the catalogue any more.');
    return { name: 'the upload', source: { catalogId, list } };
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
