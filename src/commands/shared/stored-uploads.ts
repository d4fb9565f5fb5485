// Looking at uploads, and undoing or deleting them.
import pMap from 'p-map';
import { changeIdOf } from '../../actions/context.ts';
import { deleteUploads, putBackUpload, takeOutUploads, UPLOAD_GONE } from '../../actions/uploads/manage.ts';
import { trackPlaying } from '../../actions/uploads/place.ts';
import { roomFor } from '../../actions/uploads/room.ts';
import { uploadedTracksOf } from '../../data/jobs/types.ts';
import { update } from '../../discord/interactions/handlers.ts';
import type { ChangeId, UploadId } from '../../music/ids.ts';
import type { Upload } from '../../music/uploads.ts';
import { Refusal } from '../../support/errors.ts';
import { pageOf } from '../../support/paging.ts';
import { routes } from '../../views/shared/routes.ts';
import {
  deleteQuestion,
  type ShownUpload,
  uploadList,
  uploadPutBack,
  uploadsDeleted,
  uploadUndone,
} from '../../views/uploads/stored.ts';
import { type Context, isCurator, requireCurator, requireGuild } from './context.ts';
import { component, paged } from './define.ts';
import { requireJob } from './jobs.ts';
import { findPlayer } from './playback.ts';
import { requireUploader, uploadersOf } from './uploading.ts';

const editOf = (context: Context) => ({ guildId: requireGuild(context), id: changeIdOf(context.caller) });

export const mayDelete = async (context: Context, { uploadedBy }: Upload): Promise<boolean> =>
  uploadedBy === context.caller.userId || isCurator(context);

async function requireUpload(context: Context, id: UploadId): Promise<Upload> {
  const upload = await context.store.uploads.get({ guildId: requireGuild(context), id });
  if (!upload) throw new Refusal(UPLOAD_GONE);
  if (await mayDelete(context, upload)) return upload;
  throw new Refusal('Only whoever uploaded it, or a curator, can do that to an upload.');
}

/** Those that the job put into the catalogue, and that are still stored. A file that was there already may be another's. */
async function uploadsOfJob(context: Context, id: ChangeId) {
  const job = await requireJob(context, id);
  const all = await context.store.uploads.of(job.guildId);
  const placed = all.filter((upload) => uploadedTracksOf(job).some(({ uploadId }) => uploadId === upload.id));
  const verdicts = await Promise.all(placed.map((upload) => mayDelete(context, upload)));
  if (placed.length === 0) throw new Refusal(UPLOAD_GONE);
  return { placed, deletable: placed.filter((_, at) => verdicts[at]) };
}

async function shown(context: Context, uploads: Upload[]): Promise<ShownUpload[]> {
  const catalog = await context.store.catalogs.current(requireGuild(context));
  return pMap(uploads, async (upload) => ({
    ...upload,
    track: await trackPlaying(context, catalog, upload.edit),
  }));
}

export async function ownUploads({ store, caller: { guildId, userId } }: Context): Promise<Upload[]> {
  return guildId ? (await store.uploads.of(guildId)).filter(({ uploadedBy }) => uploadedBy === userId) : [];
}

export async function uploadsPage(context: Context, whose: 'all' | 'own', number: number) {
  const guildId = whose === 'all' ? await requireCurator(context) : requireGuild(context);
  const page = pageOf(
    whose === 'all' ? await context.store.uploads.of(guildId) : await ownUploads(context),
    number,
  );
  const [items, names, { used, inServer, onHost }, uploaders] = await Promise.all([
    shown(context, page.items),
    context.members.namesOf(page.items.map(({ uploadedBy }) => uploadedBy)),
    roomFor(context, guildId),
    uploadersOf(context),
  ]);
  const rules = { uploaders, used, left: Math.min(inServer, onHost) };
  return uploadList({ ...page, items }, names, whose === 'all' ? rules : null);
}

export const storedUploadComponents = [
  component(routes.uploads, async ([whose, number, tag], context) =>
    paged(tag, await uploadsPage(context, whose, number)),
  ),
  component(routes.manageUpload, async ([id], context) => {
    const [upload] = await shown(context, [await requireUpload(context, id)]);
    return deleteQuestion(upload as ShownUpload);
  }),
  component(routes.undoUpload, async ([id], context) => {
    const { placed, deletable } = await uploadsOfJob(context, id);
    if ((await takeOutUploads(context, editOf(context), placed)) === 0)
      throw new Refusal(
        'That upload is no longer in the catalogue, so nothing was undone. /account show lists yours.',
      );
    return update(uploadUndone(deletable.length > 0 ? id : null));
  }),
  component(routes.deleteUpload, async ([of, id], context) => {
    const uploads =
      of === 'job' ? (await uploadsOfJob(context, id)).deletable : [await requireUpload(context, id)];
    await deleteUploads(context, editOf(context), uploads);
    findPlayer(context)?.drop(({ audio }) => uploads.some(({ edit }) => edit.after.audio === audio));
    return update(uploadsDeleted(uploads));
  }),
  component(routes.putBackUpload, async ([id], context) => {
    const upload = await requireUpload(context, id);
    await requireUploader(context);
    return update(
      uploadPutBack(await putBackUpload(context, editOf(context), upload, await isCurator(context))),
    );
  }),
];
