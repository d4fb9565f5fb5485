import { addTrack, revertHandEdit } from '../../actions/catalog/hand-edits.ts';
import { update } from '../../discord/handlers.ts';
import { editedByHand } from '../../views/hand-edits.ts';
import { routes } from '../../views/routes.ts';
import { command, control } from '../define.ts';
import { suggestNames } from '../lookup/listing.ts';
import { typedText } from '../lookup/typed-text.ts';
import { handEditBy, typedDetails } from './typed-details.ts';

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
  suggest: { artist: suggestNames('artist'), genre: suggestNames('genre') },
  async run(options, context) {
    const edit = await handEditBy(context);
    const blank = { artist: '', title: '', album: null, genres: [], seconds: null, musicFile: null };
    return editedByHand(
      await addTrack(context, edit, { ...blank, ...typedDetails(context.settings, options) }),
      edit.id,
    );
  },
  controls: [
    control(routes.undoHandEdit, async ([target], context) =>
      update(editedByHand(await revertHandEdit(context, await handEditBy(context), target), null)),
    ),
  ],
});
