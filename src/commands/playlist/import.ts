import { parse } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { changeIdOf } from '../../actions/context.ts';
import { createPlaylist } from '../../actions/playlists/create.ts';
import { matchToCatalog } from '../../actions/playlists/match.ts';
import type { FileDraft } from '../../data/drafts.ts';
import { download } from '../../discord/download.ts';
import { update } from '../../discord/handlers.ts';
import type { Message } from '../../discord/message.ts';
import { attachmentOption } from '../../discord/options.ts';
import { fitAttachment } from '../../files/attachments.ts';
import type { ColumnChoice } from '../../files/layout.ts';
import { trimLayout } from '../../files/layout.ts';
import { playlistFileLimits } from '../../files/limits.ts';
import { readInThread } from '../../files/read-in-thread.ts';
import { ColumnsUnclear } from '../../files/types.ts';
import { rejectedToCsv } from '../../files/write-rejected.ts';
import { unmatchedToCsv } from '../../files/write-unmatched.ts';
import type { ChangeId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { pluralize } from '../../support/words.ts';
import { importedPlaylist } from '../../views/changes.ts';
import { columnChooser } from '../../views/columns.ts';
import { playlistColumnRoutes } from '../../views/routes.ts';
import { typedText } from '../lookup/typed-text.ts';
import { columnChooserComponents } from '../shared/column-chooser.ts';
import { type Context, findCatalog, mayUseLibrary } from '../shared/context.ts';
import { command } from '../shared/define.ts';

type Source = Omit<FileDraft, 'outline'>;

async function importFile(
  context: Context,
  { fileName, playlistName }: Source,
  bytes: Buffer,
  columns: ColumnChoice,
): Promise<Message> {
  const { store, settings, caller } = context;
  const maxRows = settings.MAX_PLAYLIST_ENTRIES;
  const { layout, rows, unlistedRejections } = await readInThread(bytes, {
    name: fileName,
    limits: playlistFileLimits(settings),
    columns,
    maxRows,
  });
  const usable = rows.filter((row) => 'track' in row);
  const rejected = rows.filter((row) => 'reason' in row);
  if (usable.length > maxRows) {
    throw new Refusal(
      `The file has more than ${pluralize(maxRows, 'track')}, which is the limit for one playlist. Nothing was imported. Split the file.`,
    );
  }
  const catalogId = (await findCatalog(context))?.catalogId ?? null;
  const { tracks, unmatched } = await matchToCatalog(store, catalogId, usable);
  const naming = playlistName
    ? { chosen: playlistName }
    : { suggested: parse(fileName).name.replaceAll('_', ' ') };
  const lists = [
    ...(rejected.length > 0 ? [{ name: 'rejected-rows.csv', data: rejectedToCsv(rejected) }] : []),
    ...(catalogId && unmatched.length > 0
      ? [{ name: 'unmatched-rows.csv', data: unmatchedToCsv(unmatched) }]
      : []),
  ];
  const parts = await Promise.all(
    lists.map((list) => fitAttachment(list, caller.attachmentLimit / lists.length)),
  );
  const made = await createPlaylist(context, caller, 'import', naming, tracks);
  const warnings = usable.flatMap(({ line, warning }) => (warning ? `Line ${line}: ${warning}` : []));
  return importedPlaylist(made, {
    matched: usable.length - unmatched.length,
    listsUnmatched: catalogId !== null && unmatched.length > 0,
    rejected: rejected.length + unlistedRejections,
    warnings,
    mayPlay: mayUseLibrary(context) && tracks.length > 0,
    notes: layout.notes,
    files: parts.flatMap((each) => each.slice(0, 1)),
  });
}

async function importOrAsk(
  context: Context,
  source: Source,
  bytes: Buffer,
  columns: ColumnChoice,
): Promise<Message> {
  try {
    return await importFile(context, source, bytes, columns);
  } catch (error) {
    if (!(error instanceof ColumnsUnclear)) throw error;
    const [id, layout] = [changeIdOf(context.caller), trimLayout(error.layout)];
    await context.store.drafts.saveFile(context.caller.userId, id, { ...source, outline: layout }, bytes);
    return columnChooser({
      routes: playlistColumnRoutes,
      id,
      layout,
      columns: layout.columns,
      window: 0,
      reason: error.message,
    });
  }
}

async function stored<T>(value: Promise<T | null>): Promise<T> {
  const found = await value;
  if (found === null)
    throw new Refusal('That file is no longer stored. Send it again with /playlist import.');
  return found;
}

const draftOf = ({ store, caller }: Context, id: ChangeId) => stored(store.drafts.file(caller.userId, id));

export const playlistImport = command({
  name: 'playlist import',
  summary: 'Make a playlist from a file',
  example: 'file:liked-songs.csv',
  options: {
    file: attachmentOption().describe('A CSV, Excel or M3U file, or lines of Artist - Title'),
    name: typedText("What to call it. Left out: the file's name").optional(),
  },
  async run({ file, name }, context) {
    const bytes = await buffer(
      download(context.settings, file, playlistFileLimits(context.settings).maxBytes),
    );
    return importOrAsk(context, { fileName: file.name, playlistName: name || null }, bytes, {});
  },
  components: columnChooserComponents(playlistColumnRoutes, {
    layout: async (context, id) => (await draftOf(context, id)).outline,
    async confirm(context, id, columns) {
      const bytes = await stored(context.store.drafts.bytes(context.caller.userId, id));
      return update(await importOrAsk(context, await draftOf(context, id), bytes, columns));
    },
  }),
});
