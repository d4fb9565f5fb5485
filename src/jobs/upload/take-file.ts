import { holdsAudio, type PlaceDeps, placementOf, trackPlaying } from '../../actions/uploads/place.ts';
import { roomFor } from '../../actions/uploads/room.ts';
import type {
  JobFile,
  UploadedTrack,
  UploadFault,
  UploadOutcome,
  UploadTask,
} from '../../data/jobs/types.ts';
import { catalogFileLimits } from '../../files/limits.ts';
import type { Picture, Tags } from '../../library/source.ts';
import { uploadAudio } from '../../library/uploads/audio.ts';
import { convert, UnusableAudio } from '../../library/uploads/convert.ts';
import { describeFile } from '../../library/uploads/describe.ts';
import type { UploadId } from '../../music/ids.ts';
import { UNKNOWN_ARTIST } from '../../music/tracks/credits.ts';
import { isSameSong, songOf } from '../../music/tracks/song.ts';
import type { Track } from '../../music/tracks/track.ts';
import type { TrackDetails } from '../../music/tracks/track-fields.ts';
import type { Placement, Upload } from '../../music/uploads.ts';
import { MB } from '../../support/words.ts';
import type { JobContext } from '../handler.ts';
import { libraryRow } from '../scan/library-row.ts';
import { withDecodedTags } from '../scan/old-code-pages.ts';
import { withScratchFile } from './scratch-file.ts';

export interface Batch extends JobContext, PlaceDeps {
  task: UploadTask;
  ffmpeg: string | null;
  /** Of the files so far. The catalogue does not have them yet. */
  edits: Placement[];
}

const outcomeOf = (
  outcome: UploadedTrack['outcome'],
  { id, artist, title, seconds }: Track,
  uploadId: UploadId | null = null,
): UploadedTrack => ({ outcome, uploadId, track: { id, artist, title, seconds } });

/** From what the member said, else from the tags, else from the file's name. Null if they cannot be stored. */
function detailsOf({ task: { names }, settings }: Batch, file: JobFile, written: Tags): TrackDetails | null {
  const tags = withDecodedTags([{ path: file.name, tags: written }])[0]?.tags ?? written;
  const said = { ...tags, ...names, album: names.album ?? tags.album, ...(names.artist && { artists: [] }) };
  const item = { audio: uploadAudio(file.id), path: file.name };
  const { row } = libraryRow(1, item, said, catalogFileLimits(settings));
  return 'track' in row ? row.track : null;
}

/** `keep` stores the placement, or says why not. */
async function place(
  batch: Batch,
  id: UploadId,
  details: TrackDetails,
  keep: (edit: Placement) => Promise<UploadFault | null>,
): Promise<UploadedTrack | UploadFault> {
  const { task, writer, edits } = batch;
  const catalog = { ...writer.catalog, tracks: writer.catalog.tracks + edits.length };
  const edit = await placementOf(batch, catalog, id, { details, trackId: task.trackId });
  const { before, after } = edit;
  const isSong = (other: Track) =>
    after.artist !== UNKNOWN_ARTIST && isSameSong(songOf(other), songOf(after));
  const sibling = edits.find(({ after: other }) => other.id === after.id || isSong(other));
  if (sibling) return outcomeOf('hasAudio', sibling.after);
  const replaces = before !== null && (await holdsAudio(batch, before));
  if (replaces && !task.mayReplace) return outcomeOf('hasAudio', before);
  const fault = await keep(edit);
  if (fault) return fault;
  edits.push(edit);
  return outcomeOf(replaces ? 'replaced' : before ? 'attached' : 'added', after, id);
}

/** The row claims the room before the room is counted, so uploads in two servers at once cannot both pass. */
async function store(batch: Batch, upload: Upload, opus: Buffer, cover: Picture | null) {
  const { uploads, jobs } = batch.store;
  await uploads.save(upload);
  const { inServer, onHost } = await roomFor(batch, upload.guildId);
  if (inServer < 0 || onHost < 0) {
    await uploads.delete(upload);
    return inServer < 0 ? 'serverFull' : 'hostFull';
  }
  // An erasure that came during the conversion did not find this row.
  if (!(await jobs.get(batch.job))?.requestedBy) await uploads.forgetUploader(upload);
  await uploads.saveParts(upload.id, 'audio', opus);
  if (cover) await uploads.saveParts(upload.id, 'cover', cover.data);
  return null;
}

async function take(batch: Batch, file: JobFile, onProgress: (fraction: number) => void) {
  const { settings, job, writer, edits } = batch;
  const { uploads } = batch.store;
  if (file.bytes > settings.MAX_UPLOAD_FILE_MB * MB) return 'tooLarge';
  return withScratchFile(batch.store, file.id, async ({ path, digest }) => {
    const stored = (await uploads.of(job.guildId)).find((upload) => upload.digest === digest);
    const playing =
      stored &&
      (edits.find(({ after }) => after.audio === stored.edit.after.audio)?.after ??
        (await trackPlaying(batch, writer.catalog, stored.edit)));
    if (playing) return outcomeOf('repeated', playing);

    const { tags, cover, declaredSeconds } = await describeFile(path, settings);
    if (stored) {
      const details = detailsOf(batch, file, { ...tags, seconds: stored.edit.after.seconds });
      const keep = (edit: Placement) => uploads.saveEdit(stored, edit).then(() => null);
      return details ? place(batch, stored.id, details, keep) : 'badNames';
    }
    const maxSeconds = settings.MAX_UPLOAD_MINUTES * 60;
    const { opus, seconds } = await convert(batch.ffmpeg, { path, declaredSeconds, maxSeconds, onProgress });
    const details = detailsOf(batch, file, { ...tags, seconds });
    const bytes = opus.length + (cover?.data.length ?? 0);
    const upload = { guildId: job.guildId, id: file.id, uploadedBy: job.requestedBy, digest, bytes };
    const keep = (edit: Placement) => store(batch, { ...upload, edit }, opus, cover);
    return details ? place(batch, file.id, details, keep) : 'badNames';
  });
}

/** Converts and stores one file, and adds its edit to the batch. A fault costs only this file. */
export async function takeFile(
  batch: Batch,
  file: JobFile,
  onProgress: (fraction: number) => void,
): Promise<UploadOutcome> {
  const outcome = await take(batch, file, onProgress).catch((error: unknown) => {
    if (error instanceof UnusableAudio) return error.fault;
    throw error;
  });
  if (typeof outcome !== 'string') return outcome;
  const { settings } = batch;
  const limits: Partial<Record<UploadFault, number>> = {
    tooLarge: settings.MAX_UPLOAD_FILE_MB,
    tooLong: settings.MAX_UPLOAD_MINUTES,
    badNames: settings.MAX_FIELD_LENGTH,
    serverFull: settings.MAX_UPLOADS_MB_PER_SERVER,
    hostFull: settings.MAX_UPLOADS_MB,
  };
  return { fault: outcome, fileName: file.name, limit: limits[outcome] ?? 0 };
}
