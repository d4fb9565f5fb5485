import { EDITABLE_FIELDS, type TrackModal } from '../../actions/catalog/editable-fields.ts';
import { button, card, type Message, type Modal, modal, row } from '../../discord/replies/message.ts';
import { lines, subtext } from '../../discord/replies/text.ts';
import { uploadIdOf } from '../../library/uploads/audio.ts';
import type { Edit } from '../../music/catalog.ts';
import type { ChangeId, InteractionId } from '../../music/ids.ts';
import { sameDetails, type Track } from '../../music/tracks/track.ts';
import { clip } from '../../support/clip.ts';
import { NAME_WIDTH } from '../playlists/changes.ts';
import { routes } from '../shared/routes.ts';
import { trackName } from '../shared/track-text.ts';

const MAX_INPUT_LENGTH = 4000;

/** A track's values as its modals show them, by the names of the inputs. */
export const modalValues = (track: Track): Record<string, string> =>
  Object.fromEntries(
    EDITABLE_FIELDS.map(({ name, input, show }) => [input, clip(show(track[name]), MAX_INPUT_LENGTH)]),
  );

export function trackModal(track: Track, which: TrackModal, opening: InteractionId): Modal {
  const values = modalValues(track);
  const fields = EDITABLE_FIELDS.filter((field) => field.modal === which).map(
    ({ input, label, hint, kind }) => ({
      name: input,
      label,
      value: values[input] ?? '',
      required: kind === 'name',
      ...(hint && { hint }),
    }),
  );
  return modal(routes.saveTrack.id(track.id, opening), 'Edit track', fields);
}

const editButtons = ({ id }: Track) => [
  button('Edit', routes.editTrack.id(id, 'main')),
  button('Edit album', routes.editTrack.id(id, 'album')),
  button('Edit cover and artists', routes.editTrack.id(id, 'more')),
];

export const trackModalFallback = (track: Track): Message =>
  card('plain', `Ready to edit ${trackName(track, NAME_WIDTH)}.`, row(...editButtons(track)));

export function editedByHand({ before, after }: Edit<Track>, undoId: ChangeId | null): Message {
  const track = (after ?? before) as Track;
  const name = trackName(track, NAME_WIDTH);
  if (before && after && sameDetails(before, after))
    return card('plain', `Nothing about ${name} was changed.`, row(...editButtons(after)));
  const saved = before ? `Saved ${name}.` : `Added ${name} to the catalogue.`;
  const text = after ? saved : `Removed ${name} from the catalogue.`;
  return card(
    'done',
    lines(
      undoId ? text : `Undone. ${text}`,
      before && subtext('Playlists keep their entries as they were.'),
      !after &&
        uploadIdOf(track.audio) &&
        subtext('Its uploaded audio is kept. `/catalog uploads` can delete it.'),
    ),
    row(
      undoId && button('Undo', routes.undoHandEdit.id(undoId)),
      ...(after ? [button('Details', routes.track.id(after.id)), ...editButtons(after)] : []),
    ),
  );
}
