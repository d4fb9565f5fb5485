import { removeTrack } from '../../actions/catalog/hand-edits.ts';
import { editedByHand } from '../../views/hand-edits.ts';
import { command } from '../define.ts';
import { resolveTrack, suggestTracks, trackOption } from '../lookup/track.ts';
import { handEditBy } from './typed-details.ts';

export const catalogRemove = command({
  name: 'catalog remove',
  summary: 'Remove one track. Playlists keep it',
  example: 'track:Waterloo',
  options: { track: trackOption },
  suggest: { track: suggestTracks },
  async run({ track }, context) {
    const edit = await handEditBy(context);
    const { id } = await resolveTrack(context, track, { toChange: true });
    return editedByHand(await removeTrack(context, edit, id), edit.id);
  },
});
