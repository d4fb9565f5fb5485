import { refuseLongQueue } from '../../actions/catalog/request-job.ts';
import { changeIdOf } from '../../actions/context.ts';
import { areUploadsOff } from '../../actions/uploads/room.ts';
import type { JobFile, UploadTask } from '../../data/jobs/types.ts';
import { download } from '../../discord/download.ts';
import type { Attachment, MessageAnswer } from '../../discord/interactions/handlers.ts';
import type { Uploaders } from '../../music/uploads.ts';
import { Refusal } from '../../support/errors.ts';
import { MB } from '../../support/words.ts';
import { type Context, isCurator, requireGuild } from './context.ts';
import { startJob } from './jobs.ts';

/** Null where the host has turned uploads off. */
export async function uploadersOf(context: Context): Promise<Uploaders | null> {
  if (areUploadsOff(context.settings)) return null;
  return (await context.store.guilds.byId(requireGuild(context)))?.uploaders ?? 'curators';
}

async function whyNoUpload(context: Context): Promise<string | null> {
  const uploaders = await uploadersOf(context);
  if (!uploaders)
    return 'Uploads are turned off for this bot. Whoever hosts it can raise MAX_UPLOADS_MB and MAX_UPLOADS_MB_PER_SERVER above 0.';
  if (uploaders === 'nobody')
    return 'Uploads are closed in this server. A curator can open them with /catalog uploads.';
  if (uploaders === 'everyone' || (await isCurator(context))) return null;
  return 'Only curators may upload in this server. Ask one to upload it, or to let everyone with /catalog uploads.';
}

export const mayUpload = async (context: Context): Promise<boolean> => (await whyNoUpload(context)) === null;

export async function requireUploader(context: Context): Promise<void> {
  const refusal = await whyNoUpload(context);
  if (refusal) throw new Refusal(refusal);
}

/** Fetches the files at once, since their addresses expire, and hands them to the worker. */
export async function startUpload(
  context: Context,
  attachments: Attachment[],
  { names = {}, trackId = null }: Partial<Pick<UploadTask, 'names' | 'trackId'>> = {},
  how: MessageAnswer['how'] = 'reply',
): Promise<MessageAnswer> {
  const { store, settings, caller } = context;
  const guildId = requireGuild(context);
  const maxBytes = settings.MAX_UPLOAD_FILE_MB * MB;
  await requireUploader(context);
  await refuseLongQueue(context, guildId, caller.userId);
  const files: JobFile[] = attachments.map(({ name, size }, step) => ({
    id: changeIdOf({ ...caller, step }),
    name,
    bytes: size,
  }));
  try {
    for (const [at, attachment] of attachments.entries()) {
      const { id, name, bytes } = files[at] as JobFile;
      if (bytes <= maxBytes)
        await store.importFiles.saveUpload(id, name, download(settings, attachment, maxBytes));
    }
    const mayReplace = await isCurator(context);
    return await startJob(context, guildId, { kind: 'upload', files, names, trackId, mayReplace }, how);
  } catch (error) {
    if (error instanceof Refusal) for (const { id } of files) await store.importFiles.deleteUpload(id);
    throw error;
  }
}
