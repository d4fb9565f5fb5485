import { card } from '../../discord/message.ts';
import { queueList } from '../../views/imports.ts';
import { curatedServer } from '../context.ts';
import { command } from '../define.ts';
import { importMessage, queueNote } from './report.ts';

export const catalogStatus = command({
  name: 'catalog status',
  summary: 'Show how the latest import is going',
  async run(_, context) {
    const { store, queue, caller } = context;
    const guildId = await curatedServer(context);
    const unfinished = await store.imports.unfinished(guildId);
    if (unfinished.length > 0) return queueList(unfinished, await queueNote(queue));
    const [latest] = await store.imports.history(guildId, 1);
    return latest
      ? importMessage(store, latest, caller.attachmentLimit)
      : card('plain', 'No import is on record here. Start one with `/catalog import`.');
  },
});
