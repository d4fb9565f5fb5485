import type { ChangeId } from '../../music/ids.ts';
import { DAY_SECONDS } from '../../support/time.ts';
import { type BlobKey, BlobMissing, type Blobs } from '../cassandra/blobs.ts';
import { HISTORY_SECONDS } from '../catalog/catalogs.ts';
import { NOTHING_TO_END } from '../ends.ts';
import type { JobFile } from './types.ts';

/** Long enough to outlast an outage of the queue, a preview that waits for its Import button, or a reading that is corrected. */
const UPLOAD_SECONDS = 7 * DAY_SECONDS;

const uploadKey = (owner: ChangeId): BlobKey => ({ owner, kind: 'upload' });
const rejectedKey = (owner: ChangeId): BlobKey => ({ owner, kind: 'rejected rows' });

/** The file that goes into a job, and the file of rejected rows that comes out. */
export class ImportFiles {
  /** Only a job knows its files, so `Jobs` deletes them. */
  readonly ends = NOTHING_TO_END;

  readonly #blobs: Blobs;

  constructor(blobs: Blobs) {
    this.#blobs = blobs;
  }

  async saveUpload(
    id: ChangeId,
    name: string,
    chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  ): Promise<JobFile> {
    return { id, name, bytes: await this.#blobs.save(uploadKey(id), chunks, UPLOAD_SECONDS) };
  }

  uploadParts(id: ChangeId): AsyncGenerator<Buffer> {
    return this.#blobs.parts(uploadKey(id));
  }

  /** Reads only its first part. */
  async hasUpload(id: ChangeId): Promise<boolean> {
    try {
      for await (const _ of this.uploadParts(id)) break;
      return true;
    } catch (error) {
      if (error instanceof BlobMissing) return false;
      throw error;
    }
  }

  deleteUpload(id: ChangeId): Promise<void> {
    return this.#blobs.delete(uploadKey(id));
  }

  async saveRejected(id: ChangeId, csv: Buffer): Promise<void> {
    await this.#blobs.save(rejectedKey(id), [csv], HISTORY_SECONDS);
  }

  rejected(id: ChangeId): Promise<Buffer | null> {
    return this.#blobs.read(rejectedKey(id));
  }

  deleteRejected(id: ChangeId): Promise<void> {
    return this.#blobs.delete(rejectedKey(id));
  }
}
