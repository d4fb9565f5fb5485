import { changeTrack } from '../../actions/catalog/hand-edits.ts';
import { type Asking, type Input, update } from '../../discord/handlers.ts';
import type { TrackId } from '../../music/ids.ts';
import type { Track } from '../../music/track.ts';
import { editedByHand, formFallback, formValues, trackForm } from '../../views/hand-edits.ts';
import { routes } from '../../views/routes.ts';
import { type Context, curatedServer } from '../context.ts';
import { command, control } from '../define.ts';
import { resolveTrack, suggestTracks, trackById, trackOption } from '../lookup/track.ts';
import { handEditBy, typedDetails } from './typed-details.ts';

const ask = ({ caller }: Context, track: Track, part: 'main' | 'album'): Asking => ({
  form: trackForm(track, part, caller.interactionId),
  fallback: formFallback(track),
});

async function save([id]: [TrackId, ...unknown[]], context: Context, { fields }: Input) {
  const edit = await handEditBy(context);
  // An untouched field keeps its value even where the form could not take it, such as a file name for a link.
  const shown: Record<string, string> = formValues(await trackById(context, id));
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
  suggest: { track: suggestTracks },
  async run({ track }, context) {
    await curatedServer(context);
    return ask(context, await resolveTrack(context, track, { toChange: true }), 'main');
  },
  controls: [
    control(routes.editTrack, async ([id, part], context) => {
      await curatedServer(context);
      return ask(context, await trackById(context, id), part);
    }),
    control(routes.saveTrack, save),
    control(routes.saveUntaggedTrack, save),
  ],
});
