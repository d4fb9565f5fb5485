import { undoChange } from '../../actions/playlists/undo.ts';
import { update } from '../../discord/interactions/handlers.ts';
import { undone } from '../../views/playlists/changes.ts';
import { routes } from '../../views/shared/routes.ts';
import { command, component } from '../shared/define.ts';

export const playlistUndo = command({
  name: 'playlist undo',
  summary: 'Undo your last change to a playlist',
  run: async (_, context) => undone(await undoChange(context, context.caller, null)),
  components: [
    component(routes.undo, async ([id], context) =>
      update(undone(await undoChange(context, context.caller, id))),
    ),
  ],
});
