// A member's file of playlists: how it is read, and the draft that keeps it for the buttons under the reply.
import { parse } from 'node:path';
import { changeIdOf } from '../../actions/context.ts';
import type { FileDraft } from '../../data/members/drafts.ts';
import type { ColumnChoice } from '../../files/layout.ts';
import { playlistFileLimits } from '../../files/limits.ts';
import { type ReadRows, readInThread } from '../../files/read-in-thread.ts';
import type { ChangeId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import type { Context } from './context.ts';

export interface PlaylistFile extends Pick<FileDraft, 'fileName' | 'playlistName' | 'bytesId' | 'imported'> {
  bytes: Buffer;
}

export const baseNameOf = ({ fileName }: PlaylistFile): string => parse(fileName).name.replaceAll('_', ' ');

export async function readFile(
  { settings }: Context,
  file: PlaylistFile,
  columns: ColumnChoice,
): Promise<ReadRows> {
  const read = await readInThread(file.bytes, {
    limits: playlistFileLimits(settings),
    columns,
    takesBareLinks: true,
    maxRows: settings.MAX_PLAYLIST_ENTRIES,
  });
  for (const playlist of read.playlists) playlist.name ||= baseNameOf(file);
  return read;
}

/** Saves a draft under this interaction's id, which it returns. The bytes are saved only once. */
export async function keepDraft(
  { store, caller }: Context,
  { bytes, ...file }: PlaylistFile,
  state: Pick<FileDraft, 'outline' | 'choice' | 'imported'>,
): Promise<ChangeId> {
  const id = changeIdOf(caller);
  if (!file.bytesId) await store.drafts.saveBytes(caller.userId, id, bytes);
  await store.drafts.saveFile(caller.userId, id, { ...file, ...state });
  return id;
}

export function stored<T>(found: T | null | undefined): T {
  if (!found) throw new Refusal('That file is no longer stored. Send it again with /playlist import.');
  return found;
}

export const draftOf = async ({ store, caller }: Context, id: ChangeId): Promise<FileDraft> =>
  stored(await store.drafts.file(caller.userId, id));

export async function fileOf(context: Context, id: ChangeId) {
  const { choice, outline: _, bytesId = id, ...rest } = await draftOf(context, id);
  const bytes = stored(await context.store.drafts.bytes(context.caller.userId, bytesId));
  const file: PlaylistFile = { ...rest, bytesId, bytes };
  return { file, choice };
}
