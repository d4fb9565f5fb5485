import { changesWithinUndo, undoTarget } from '../../actions/catalog/undo.ts';
import type { ChangeId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { routes } from '../../views/routes.ts';
import { type Context, curatedServer } from '../context.ts';
import { command, control } from '../define.ts';
import { request } from './request.ts';

async function undo(context: Context, wanted?: ChangeId) {
  const guildId = await curatedServer(context);
  if ((await context.store.imports.unfinished(guildId)).length > 0) {
    throw new Refusal(
      'An import is under way, so nothing was undone. Stop it with /catalog cancel, or undo once it has finished.',
    );
  }
  const { id: target } = undoTarget(await changesWithinUndo(context.store, guildId), wanted);
  return request(context, guildId, { kind: 'undo', target }, wanted ? 'update' : 'reply');
}

export const catalogUndo = command({
  name: 'catalog undo',
  summary: 'Reverse the latest import or clear, keeping later hand edits',
  run: (_, context) => undo(context),
  controls: [control(routes.undoImport, ([id], context) => undo(context, id))],
});
