import { changesWithinUndo, undoTarget } from '../../actions/catalog/undo.ts';
import type { ChangeId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { routes } from '../../views/shared/routes.ts';
import { type Context, requireCurator } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';
import { startJob } from '../shared/jobs.ts';

async function undo(context: Context, wanted?: ChangeId) {
  const guildId = await requireCurator(context);
  if ((await context.store.jobs.unfinished(guildId)).length > 0) {
    throw new Refusal(
      'An import is under way, so nothing was undone. Stop it with /catalog cancel, or undo once it has finished.',
    );
  }
  const { id: target } = undoTarget(await changesWithinUndo(context.store, guildId), wanted);
  return startJob(context, guildId, { kind: 'undo', target }, wanted ? 'update' : 'reply');
}

export const catalogUndo = command({
  name: 'catalog undo',
  summary: 'Reverse the latest import or clear, keeping later hand edits',
  run: (_, context) => undo(context),
  components: [component(routes.undoImport, ([id], context) => undo(context, id))],
});
