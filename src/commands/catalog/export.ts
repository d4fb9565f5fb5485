import { csvAttachments } from '../../files/attachments.ts';
import { catalogFileLimits } from '../../files/limits.ts';
import { pluralize } from '../../support/words.ts';
import { requireCatalog, requireCurator } from '../shared/context.ts';
import { command } from '../shared/define.ts';
import { sendFiles } from '../shared/send-files.ts';

export const catalogExport = command({
  name: 'catalog export',
  summary: 'Download the catalogue as CSV',
  async run(_, context) {
    const { store, settings, caller } = context;
    await requireCurator(context);
    const { catalogId, tracks } = await requireCatalog(context);
    const files = csvAttachments(
      'catalog',
      store.tracks.allByArtist(catalogId),
      caller.attachmentLimit,
      catalogFileLimits(settings).maxBytes,
    );
    return sendFiles(
      `The catalogue: ${pluralize(tracks, 'track')}. \`/catalog import\` reads it back.`,
      files,
    );
  },
});
