import { buffer } from 'node:stream/consumers';
import type { Naming } from '../../actions/playlists/create.ts';
import { undoImports } from '../../actions/playlists/several.ts';
import { download } from '../../discord/download.ts';
import { type Answer, update } from '../../discord/interactions/handlers.ts';
import { attachmentOption } from '../../discord/interactions/options.ts';
import type { Message } from '../../discord/replies/message.ts';
import { type ColumnChoice, trimLayout, withSwap } from '../../files/layout.ts';
import { playlistFileLimits } from '../../files/limits.ts';
import type { ReadRows } from '../../files/read-in-thread.ts';
import { ColumnsUnclear } from '../../files/types.ts';
import type { ChangeId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { importsUndone, playlistChooser } from '../../views/playlists/imports.ts';
import { columnChooser } from '../../views/shared/columns.ts';
import { correctionButtons } from '../../views/shared/first-rows.ts';
import { playlistColumnRoutes, routes } from '../../views/shared/routes.ts';
import { typedText } from '../lookup/typed-text.ts';
import { columnChooserComponents } from '../shared/column-chooser.ts';
import type { Context } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';
import { fittingAmong, importEach, importOne, trackCountOf } from '../shared/import-rows.ts';
import {
  baseNameOf,
  draftOf,
  fileOf,
  keepDraft,
  type PlaylistFile,
  readFile,
  stored,
} from '../shared/playlist-file.ts';

const EARLIER_STAYS =
  'A playlist of the earlier import stays, because it was changed since or is out of Undo’s reach. /playlist delete removes it.';

/** `which` is a playlist's place in the file, or says how to take them all. Null: the file is one list. */
async function importRead(
  context: Context,
  file: PlaylistFile,
  read: ReadRows,
  { columns, which }: { columns: ColumnChoice; which: string | null },
): Promise<Message> {
  const { caller } = context;
  const isWhole = which === null || which === 'joined' || which === 'each';
  const list = isWhole ? read : read.playlists[Number(which)];
  if (!list) throw new Refusal('The file has no such playlist. Choose one from the menu.');
  const earlier = file.imported;
  const stays =
    earlier && (await undoImports(context, caller, earlier.interactionId, earlier.count)) < earlier.count;

  const count = which === 'each' ? fittingAmong(context, read.playlists).length : 1;
  const imported = { interactionId: caller.interactionId, count, columns, which };
  const id = await keepDraft(context, file, { outline: trimLayout(read.layout), imported });
  const reading = {
    notes: [...(stays ? [EARLIER_STAYS] : []), ...read.layout.notes],
    corrections: correctionButtons(playlistColumnRoutes, id, read.layout, columns),
  };
  if (which === 'each') return importEach(context, read.playlists, reading);
  const suggested = file.playlistName || (which !== 'joined' && list.name) || baseNameOf(file);
  const naming: Naming = file.playlistName && !stays ? { chosen: file.playlistName } : { suggested };
  return importOne(context, list, naming, reading);
}

async function importOrAsk(context: Context, file: PlaylistFile, columns: ColumnChoice): Promise<Message> {
  try {
    const read = await readFile(context, file, columns);
    if (read.playlists.length === 0) return await importRead(context, file, read, { columns, which: null });
    const which = file.imported?.which;
    if (which) return await importRead(context, file, read, { columns, which });
    const playlists = read.playlists.map((list) => ({
      name: list.name,
      tracks: trackCountOf(context, list),
    }));
    const choice = { columns, playlists, fitsInOne: trackCountOf(context, read) !== null };
    return playlistChooser(
      await keepDraft(context, file, { outline: trimLayout(read.layout), choice }),
      file,
      choice,
    );
  } catch (error) {
    if (!(error instanceof ColumnsUnclear)) throw error;
    const layout = trimLayout(error.layout);
    return columnChooser({
      routes: playlistColumnRoutes,
      id: await keepDraft(context, file, { outline: layout }),
      layout,
      columns: layout.columns,
      window: 0,
      reason: error.message,
    });
  }
}

async function importChosen(context: Context, id: ChangeId, which: string): Promise<Answer> {
  const { file, choice } = await fileOf(context, id);
  const { columns } = stored(choice);
  const message = await importRead(context, file, await readFile(context, file, columns), { columns, which });
  // The menu stays for another playlist, unless that one would need the same name.
  return which === 'each' || which === 'joined' || file.playlistName || file.imported
    ? update(message)
    : message;
}

export const playlistImport = command({
  name: 'playlist import',
  summary: 'Make a playlist from a file',
  example: 'file:liked-songs.csv',
  options: {
    file: attachmentOption().describe(
      "A CSV, Excel or M3U file, Spotify's export, or lines of Artist - Title",
    ),
    name: typedText("What to call it. Left out: the file's name").optional(),
  },
  async run({ file, name }, context) {
    const bytes = await buffer(
      download(context.settings, file, playlistFileLimits(context.settings).maxBytes),
    );
    return importOrAsk(context, { fileName: file.name, playlistName: name || null, bytes }, {});
  },
  components: [
    ...columnChooserComponents(playlistColumnRoutes, {
      layout: async (context, id) => (await draftOf(context, id)).outline,
      confirm: async (context, id, columns) =>
        update(await importOrAsk(context, (await fileOf(context, id)).file, columns)),
      async swap(context, id) {
        const { file } = await fileOf(context, id);
        return update(await importOrAsk(context, file, withSwap(stored(file.imported).columns)));
      },
    }),
    component(routes.filePlaylists, async ([id, page], context) => {
      const draft = await draftOf(context, id);
      return update(playlistChooser(id, draft, stored(draft.choice), page));
    }),
    component(routes.importPlaylists, ([id, how], context, { selected }) =>
      importChosen(context, id, how ?? selected),
    ),
    component(routes.undoPlaylistImports, async ([interactionId, count], context) =>
      update(importsUndone(await undoImports(context, context.caller, interactionId, count), count)),
    ),
  ],
});
