import { exportMember } from '../../actions/members/export.ts';
import { fitAttachment } from '../../files/attachments.ts';
import { command } from '../define.ts';
import { sendFiles } from '../files.ts';

export const accountExport = command({
  name: 'account export',
  summary: 'Download everything the bot keeps about you',
  async run(_, { store, caller }) {
    const data = Buffer.from(JSON.stringify(await exportMember(store, caller.userId), null, 1));
    return sendFiles(
      'Everything the bot keeps about you, as JSON.',
      await fitAttachment({ name: 'account.json', data }, caller.attachmentLimit),
    );
  },
});
