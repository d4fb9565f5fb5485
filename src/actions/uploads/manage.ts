// What can be done to an upload once it is stored.
import { uploadIdOf } from '../../library/uploads/audio.ts';
import type { Catalog, Edit } from '../../music/catalog.ts';
import type { Track } from '../../music/tracks/track.ts';
import { type Upload, withoutUpload } from '../../music/uploads.ts';
import { Refusal } from '../../support/errors.ts';
import { editTracks, type HandEdit } from '../catalog/hand-edits.ts';
import type { Deps } from '../context.ts';
import { holdsAudio, type PlaceDeps, placementOf, trackPlaying } from './place.ts';

export const UPLOAD_GONE = 'That upload has been deleted.';

async function editsToTakeOut(deps: Deps, catalog: Catalog, uploads: Upload[]): Promise<Edit<Track>[]> {
  const edits: Edit<Track>[] = [];
  for (const { edit } of uploads) {
    const now = await trackPlaying(deps, catalog, edit);
    if (!now) continue;
    const after = withoutUpload(now, edit);
    const earlier = after && uploadIdOf(after.audio);
    const isGone = earlier && !(await deps.store.uploads.hasAudio(earlier));
    edits.push({ before: now, after: isGone ? { ...after, audio: null } : after });
  }
  return edits;
}

/** Takes them out of the catalogue, and keeps their audio. Returns how many were in it. */
export async function takeOutUploads(deps: Deps, edit: HandEdit, uploads: Upload[]): Promise<number> {
  return (await editTracks(deps, edit, (catalog) => editsToTakeOut(deps, catalog, uploads))).length;
}

export async function deleteUploads(deps: Deps, edit: HandEdit, uploads: Upload[]): Promise<void> {
  await takeOutUploads(deps, edit, uploads);
  for (const upload of uploads) await deps.store.uploads.delete(upload);
}

/** For an upload whose track was removed, or was given other audio. */
export async function putBackUpload(deps: PlaceDeps, edit: HandEdit, upload: Upload, mayReplace: boolean) {
  const { uploads } = deps.store;
  const { id, ...details } = upload.edit.after;
  const [made] = await editTracks(deps, edit, async (catalog) => {
    if (!(await uploads.get(upload))) throw new Refusal(UPLOAD_GONE);
    const now = await trackPlaying(deps, catalog, upload.edit);
    if (now) return [{ before: now, after: now }];
    const placement = await placementOf(deps, catalog, upload.id, { details, trackId: id });
    if (!mayReplace && placement.before && (await holdsAudio(deps, placement.before)))
      throw new Refusal('That song has other audio by now, and only a curator can replace it.');
    await uploads.saveEdit(upload, placement);
    return [placement];
  });
  return made?.after as Track;
}
