import { removeTrack } from '../../actions/catalog/hand-edits.ts';
import { editedByHand } from '../../views/catalog/hand-edits.ts';
import { resolveTrack, suggestTracks, trackOption } from '../lookup/track.ts';
import { authorizeHandEdit } from '../shared/context.ts';
import { command } from '../shared/define.ts';

export const catalogRemove = command({
  name: 'catalog remove',
  summary: 'Remove one track. Playlists keep it',
  example: 'track:Waterloo',
  options: { track: trackOption },
  autocomplete: { track: suggestTracks },
  async run({ track }, context) {
    const edit = await authorizeHandEdit(context);
    const { id } = await resolveTrack(context, track, { toChange: true });
    return editedByHand(await removeTrack(context, edit, id), edit.id);
  },
});
