import { typedDetails } from '../../actions/catalog/editable-fields.ts';
import { addTrack, revertHandEdit } from '../../actions/catalog/hand-edits.ts';
import { update } from '../../discord/interactions/handlers.ts';
import { withAllFields } from '../../music/tracks/track.ts';
import { editedByHand } from '../../views/catalog/hand-edits.ts';
import { routes } from '../../views/shared/routes.ts';
import { suggestNames } from '../lookup/listing.ts';
import { typedText } from '../lookup/typed-text.ts';
import { authorizeHandEdit } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';

export const catalogAdd = command({
  name: 'catalog add',
  summary: 'Add one track to the catalogue',
  example: 'artist:ABBA title:Eagle genre:Pop length:5:51',
  options: {
    artist: typedText('Who performs it'),
    title: typedText('Its title'),
    genre: typedText('Its genres, with commas between them').optional(),
    length: typedText('Such as 3:45').optional(),
    link: typedText('A web address where it can be heard').optional(),
  },
  autocomplete: { artist: suggestNames('artist'), genre: suggestNames('genre') },
  async run(options, context) {
    const edit = await authorizeHandEdit(context);
    const details = withAllFields({ artist: '', title: '', ...typedDetails(context.settings, options) });
    return editedByHand(await addTrack(context, edit, details), edit.id);
  },
  components: [
    component(routes.undoHandEdit, async ([target], context) =>
      update(editedByHand(await revertHandEdit(context, await authorizeHandEdit(context), target), null)),
    ),
  ],
});
