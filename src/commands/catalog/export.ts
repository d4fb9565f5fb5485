import { csvAttachments } from '../../files/attachments.ts';
import { catalogFileLimits } from '../../files/limits.ts';
import { counted } from '../../support/words.ts';
import { catalogOf, curatedServer } from '../context.ts';
import { command } from '../define.ts';
import { sendFiles } from '../files.ts';

export const catalogExport = command({
  name: 'catalog export',
  summary: 'Download the catalogue as CSV',
  async run(_, context) {
    const { store, settings, caller } = context;
    await curatedServer(context);
    const { catalogId, tracks } = await catalogOf(context);
    const files = csvAttachments(
      'catalog',
      store.tracks.allByArtist(catalogId),
      caller.attachmentLimit,
      catalogFileLimits(settings).maxBytes,
    );
    return sendFiles(`The catalogue: ${counted(tracks, 'track')}. \`/catalog import\` reads it back.`, files);
  },
});
