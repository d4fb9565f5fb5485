import { Readable } from 'node:stream';
import type { UploadId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { pictureOf } from '../cover.ts';
import type { AudioSource } from '../source.ts';
import { uploadIdOf } from './audio.ts';

/** Where uploads are kept. */
export interface UploadedFiles {
  hasAudio(id: UploadId): Promise<boolean>;
  parts(id: UploadId, kind: 'audio' | 'cover'): AsyncIterable<Buffer>;
  ping(): Promise<void>;
}

const idOf = (audio: string) => uploadIdOf(audio) as UploadId;

/** Every server may use it: only its own catalogue can name one of its uploads, since no file sets `audio`. */
export const openUploads = (files: UploadedFiles): AudioSource => ({
  refusalFor: () => null,
  has: (audio) => files.hasAudio(idOf(audio)),
  check: () => files.ping(),

  async open(audio) {
    if (!(await files.hasAudio(idOf(audio)))) throw new Refusal('Its upload has been deleted.');
    return {
      input: null,
      gains: null,
      read: async () => Readable.from(files.parts(idOf(audio), 'audio'), { objectMode: false }),
      close() {},
    };
  },

  async cover(audio) {
    const parts: Buffer[] = [];
    for await (const part of files.parts(idOf(audio), 'cover')) parts.push(part);
    return pictureOf(Buffer.concat(parts));
  },
});
