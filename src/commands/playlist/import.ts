import { parse } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { changeIdOf } from '../../actions/context.ts';
import type { Naming } from '../../actions/playlists/create.ts';
import { undoImports } from '../../actions/playlists/several.ts';
import type { FileDraft } from '../../data/members/drafts.ts';
import { download } from '../../discord/download.ts';
import { type Answer, update } from '../../discord/interactions/handlers.ts';
import { attachmentOption } from '../../discord/interactions/options.ts';
import type { Message } from '../../discord/replies/message.ts';
import { type ColumnChoice, trimLayout } from '../../files/layout.ts';
import { playlistFileLimits } from '../../files/limits.ts';
import { type ReadRows, readInThread } from '../../files/read-in-thread.ts';
import { ColumnsUnclear } from '../../files/types.ts';
import type { ChangeId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { importsUndone, playlistChooser } from '../../views/playlists/imports.ts';
import { columnChooser } from '../../views/shared/columns.ts';
import { playlistColumnRoutes, routes } from '../../views/shared/routes.ts';
import { typedText } from '../lookup/typed-text.ts';
import { columnChooserComponents } from '../shared/column-chooser.ts';
import type { Context } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';
import { importEach, importOne, trackCountOf } from '../shared/import-rows.ts';

type Source = Pick<FileDraft, 'fileName' | 'playlistName'>;

const baseNameOf = ({ fileName }: Source): string => parse(fileName).name.replaceAll('_', ' ');

const namingOf = (source: Source, ownName = ''): Naming =>
  source.playlistName ? { chosen: source.playlistName } : { suggested: ownName || baseNameOf(source) };

async function readFile(
  { settings }: Context,
  source: Source,
  bytes: Buffer,
  columns: ColumnChoice,
): Promise<ReadRows> {
  const read = await readInThread(bytes, {
    limits: playlistFileLimits(settings),
    columns,
    maxRows: settings.MAX_PLAYLIST_ENTRIES,
  });
  for (const playlist of read.playlists) playlist.name ||= baseNameOf(source);
  return read;
}

async function importOrAsk(
  context: Context,
  source: Source,
  bytes: Buffer,
  columns: ColumnChoice,
): Promise<Message> {
  const id = changeIdOf(context.caller);
  const keep = (question: Pick<FileDraft, 'outline' | 'choice'>) =>
    context.store.drafts.saveFile(context.caller.userId, id, { ...source, ...question }, bytes);
  try {
    const read = await readFile(context, source, bytes, columns);
    if (read.playlists.length === 0)
      return await importOne(context, read, namingOf(source, read.name), read.layout.notes);
    const playlists = read.playlists.map((list) => ({
      name: list.name,
      tracks: trackCountOf(context, list),
    }));
    const choice = { columns, playlists, fitsInOne: trackCountOf(context, read) !== null };
    await keep({ outline: trimLayout(read.layout), choice });
    return playlistChooser(id, source, choice);
  } catch (error) {
    if (!(error instanceof ColumnsUnclear)) throw error;
    const layout = trimLayout(error.layout);
    await keep({ outline: layout });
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

function stored<T>(found: T | null | undefined): T {
  if (!found) throw new Refusal('That file is no longer stored. Send it again with /playlist import.');
  return found;
}

const draftOf = async ({ store, caller }: Context, id: ChangeId) =>
  stored(await store.drafts.file(caller.userId, id));
const bytesOf = async ({ store, caller }: Context, id: ChangeId) =>
  stored(await store.drafts.bytes(caller.userId, id));

/** `which` is a playlist's place in the file, or says how to take them all. */
async function importChosen(context: Context, id: ChangeId, which: string): Promise<Answer> {
  const draft = await draftOf(context, id);
  const read = await readFile(context, draft, await bytesOf(context, id), stored(draft.choice).columns);
  const { notes } = read.layout;
  if (which === 'each') return update(await importEach(context, read.playlists, notes));
  if (which === 'joined') return update(await importOne(context, read, namingOf(draft), notes));
  const playlist = read.playlists[Number(which)];
  if (!playlist) throw new Refusal('The file has no such playlist. Choose one from the menu.');
  const message = await importOne(context, playlist, namingOf(draft, playlist.name), notes);
  // The menu stays for another playlist, unless that one would need the same name.
  return draft.playlistName ? update(message) : message;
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
    return importOrAsk(context, { fileName: file.name, playlistName: name || null }, bytes, {});
  },
  components: [
    ...columnChooserComponents(playlistColumnRoutes, {
      layout: async (context, id) => (await draftOf(context, id)).outline,
      confirm: async (context, id, columns) =>
        update(await importOrAsk(context, await draftOf(context, id), await bytesOf(context, id), columns)),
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
