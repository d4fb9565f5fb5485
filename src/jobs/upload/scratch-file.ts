import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { BlobMissing } from '../../data/cassandra/blobs.ts';
import type { Store } from '../../data/store.ts';
import type { ChangeId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';

/** It has no extension, so that its content decides what it is. */
const pathOf = (id: ChangeId): string => join(tmpdir(), `playlist-bot-upload-${id}`);

export const removeScratchFile = (id: ChangeId): Promise<void> => rm(pathOf(id), { force: true });

/** Puts a waiting file on disk for as long as it is used, since ffmpeg has to seek in it. */
export async function withScratchFile<T>(
  { importFiles }: Store,
  id: ChangeId,
  use: (file: { path: string; digest: string }) => Promise<T>,
): Promise<T> {
  const hash = createHash('sha256');
  async function* parts() {
    for await (const part of importFiles.uploadParts(id)) {
      hash.update(part);
      yield part;
    }
  }
  await removeScratchFile(id);
  try {
    await pipeline(parts, createWriteStream(pathOf(id), { flags: 'wx', mode: 0o600 }));
    return await use({ path: pathOf(id), digest: hash.digest('base64url') });
  } catch (error) {
    if (!(error instanceof BlobMissing)) throw error;
    throw new Refusal('The file waited too long, and is no longer stored. Please upload it again.');
  } finally {
    await removeScratchFile(id);
  }
}
