// An upload's `audio` is the prefix and its id.
import type { UploadId } from '../../music/ids.ts';

export const UPLOAD = 'upload:';
const SUFFIX = '.opus';

export const uploadAudio = (id: UploadId): string => UPLOAD + id + SUFFIX;

/** Null for the audio of any other source. */
export const uploadIdOf = (audio: string | null): UploadId | null =>
  audio?.startsWith(UPLOAD) ? (audio.slice(UPLOAD.length, -SUFFIX.length) as UploadId) : null;
