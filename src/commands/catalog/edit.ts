import { type TrackModal, typedDetails } from '../../actions/catalog/editable-fields.ts';
import { changeTrack } from '../../actions/catalog/hand-edits.ts';
import { type ComponentInput, type ModalAnswer, update } from '../../discord/interactions/handlers.ts';
import type { TrackId } from '../../music/ids.ts';
import type { Track } from '../../music/tracks/track.ts';
import { editedByHand, modalValues, trackModal, trackModalFallback } from '../../views/catalog/hand-edits.ts';
import { routes } from '../../views/shared/routes.ts';
import { requireTrack, resolveTrack, suggestTracks, trackOption } from '../lookup/track.ts';
import { authorizeHandEdit, type Context, requireCurator } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';

const ask = ({ caller }: Context, track: Track, part: TrackModal): ModalAnswer => ({
  modal: trackModal(track, part, caller.interactionId),
  fallback: trackModalFallback(track),
});

async function save([id]: [TrackId, ...unknown[]], context: Context, { fields }: ComponentInput) {
  const edit = await authorizeHandEdit(context);
  // An untouched field keeps its value even where the form could not take it, such as a file name for a link.
  const shown = modalValues(await requireTrack(context, id));
  const touched = Object.fromEntries(Object.entries(fields).filter(([name, text]) => text !== shown[name]));
  return update(
    editedByHand(await changeTrack(context, edit, id, typedDetails(context.settings, touched)), edit.id),
  );
}

export const catalogEdit = command({
  name: 'catalog edit',
  summary: 'Correct a track, in a form',
  example: 'track:Waterloo',
  options: { track: trackOption },
  autocomplete: { track: suggestTracks },
  async run({ track }, context) {
    await requireCurator(context);
    return ask(context, await resolveTrack(context, track, { toChange: true }), 'main');
  },
  components: [
    component(routes.editTrack, async ([id, part], context) => {
      await requireCurator(context);
      return ask(context, await requireTrack(context, id), part);
    }),
    component(routes.saveTrack, save),
    component(routes.saveUntaggedTrack, save),
  ],
});
