import { isPlayableName } from '../library/formats.ts';
import { Refusal } from '../support/errors.ts';
import { messageCommand } from './shared/define.ts';
import { requireUploader, startUpload } from './shared/uploading.ts';

export const uploadToCatalog = messageCommand({
  name: 'Upload to catalogue',
  worksInDms: false,
  async run({ attachments }, context) {
    await requireUploader(context);
    const audio = attachments.filter(({ name, type }) => type?.startsWith('audio/') || isPlayableName(name));
    if (audio.length > 0) return startUpload(context, audio);
    throw new Refusal('That message has no audio file. To send one of your own, use /upload.');
  },
});
