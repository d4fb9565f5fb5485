import { exportMember } from '../../actions/members/export.ts';
import { jsonAttachments } from '../../files/attachments.ts';
import { command } from '../shared/define.ts';
import { sendFiles } from '../shared/send-files.ts';

export const accountExport = command({
  name: 'account export',
  summary: 'Download your playlists, stars and other data',
  async run(_, { store, caller }) {
    const account = await exportMember(store, caller.userId);
    return sendFiles(
      'Your playlists, stars, imports, list of uploads and undo history, as JSON.',
      jsonAttachments('account.json', account, caller.attachmentLimit),
    );
  },
});
