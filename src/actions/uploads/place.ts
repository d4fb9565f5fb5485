// Which track of the catalogue an upload's audio goes to.
import type { Library } from '../../library/library.ts';
import { uploadAudio, uploadIdOf } from '../../library/uploads/audio.ts';
import type { Catalog } from '../../music/catalog.ts';
import { derivedTrackId, type TrackId, type UploadId, uuidOfText } from '../../music/ids.ts';
import { UNKNOWN_ARTIST } from '../../music/tracks/credits.ts';
import type { Track } from '../../music/tracks/track.ts';
import type { TrackDetails } from '../../music/tracks/track-fields.ts';
import type { Placement } from '../../music/uploads.ts';
import { refuseTooManyTracks } from '../catalog/limits.ts';
import type { Deps } from '../context.ts';
import { findSongs } from '../playlists/match.ts';

export interface PlaceDeps extends Deps {
  library: Library;
}

interface Song {
  details: TrackDetails;
  /** The track that it is said to be. A new one takes this id, by which playlists find it. */
  trackId: TrackId | null;
}

/** A scanned file counts even while it is out of reach, so that an outage does not let it be replaced. */
export async function holdsAudio({ library }: PlaceDeps, track: Track): Promise<boolean> {
  if (track.audio !== null && !uploadIdOf(track.audio)) return true;
  const audio = library.audioOf(track);
  return audio !== null && library.has(audio);
}

async function trackFor({ store, library }: PlaceDeps, { catalogId }: Catalog, { details, trackId }: Song) {
  if (!catalogId) return null;
  const named = trackId && (await store.tracks.byId(catalogId, trackId));
  // Two files called "recording" are not one song.
  if (named || details.artist === UNKNOWN_ARTIST) return named;
  const [silent] = await findSongs(store, catalogId, [details], (track) => library.audioOf(track) === null);
  return silent ?? (await findSongs(store, catalogId, [details]))[0] ?? null;
}

/** The same song, best one without audio, or else a new track. Whether it may replace audio is for the caller to say. */
export async function placementOf(
  deps: PlaceDeps,
  catalog: Catalog,
  id: UploadId,
  song: Song,
): Promise<Placement> {
  const { details } = song;
  const audio = uploadAudio(id);
  const before = await trackFor(deps, catalog, song);
  if (before) return { before, after: { ...before, seconds: details.seconds, audio } };
  refuseTooManyTracks(deps, catalog.tracks + 1);
  const usual = song.trackId ?? (details.artist === UNKNOWN_ARTIST ? null : derivedTrackId(details));
  const isFree = usual && (await deps.store.tracks.byIds(catalog.catalogId, [usual])).size === 0;
  return { before: null, after: { ...details, audio, id: isFree ? usual : (uuidOfText(audio) as TrackId) } };
}

/** Null unless its track still plays it. */
export async function trackPlaying({ store }: Deps, { catalogId }: Catalog, { after }: Placement) {
  const track = catalogId && (await store.tracks.byId(catalogId, after.id));
  return track?.audio === after.audio ? track : null;
}
