import { button, card, type Field, type Form, form, type Message, row } from '../discord/message.ts';
import { clip, lines, small } from '../discord/text.ts';
import type { Edit } from '../music/catalog.ts';
import type { ChangeId, InteractionId } from '../music/ids.ts';
import { formatLength } from '../music/lengths.ts';
import { sameDetails, type Track } from '../music/track.ts';
import { NAME_WIDTH } from './changes.ts';
import { routes } from './routes.ts';
import { trackName } from './track-text.ts';

const MOST_INPUT_LENGTH = 4000;

/** A track's values as the form shows them. */
export const formValues = (track: Track) => ({
  artist: track.artist,
  title: track.title,
  album: track.album ?? '',
  genre: clip(track.genres.join(', '), MOST_INPUT_LENGTH),
  length: track.seconds === null ? '' : formatLength(track.seconds),
  link: clip(track.musicFile ?? '', MOST_INPUT_LENGTH),
});

/** A form holds five fields, so the album has one of its own. */
export function trackForm(track: Track, part: 'main' | 'album', opening: InteractionId): Form {
  const values = formValues(track);
  const field = (name: keyof typeof values, label: string, hint?: string): Field => ({
    name,
    label,
    value: values[name],
    required: name === 'artist' || name === 'title',
    ...(hint && { hint }),
  });
  const main = [
    field('artist', 'Artist'),
    field('title', 'Title'),
    field('genre', 'Genres', 'With commas between them'),
    field('length', 'Length', 'Such as 3:45'),
    field('link', 'Link', 'A web address where it can be heard'),
  ];
  return form(
    routes.saveTrack.id(track.id, opening),
    'Edit track',
    part === 'main' ? main : [field('album', 'Album')],
  );
}

const editButtons = ({ id }: Track) => [
  button('Edit', routes.editTrack.id(id, 'main')),
  button('Edit album', routes.editTrack.id(id, 'album')),
];

export const formFallback = (track: Track): Message =>
  card('plain', `Ready to edit ${trackName(track, NAME_WIDTH)}.`, row(...editButtons(track)));

export function editedByHand({ before, after }: Edit<Track>, undoId: ChangeId | null): Message {
  const track = (after ?? before) as Track;
  const name = trackName(track, NAME_WIDTH);
  if (before && after && sameDetails(before, after))
    return card('plain', `Nothing about ${name} was changed.`, row(...editButtons(after)));
  const text =
    before && after
      ? `Saved ${name}.`
      : after
        ? `Added ${name} to the catalogue.`
        : `Removed ${name} from the catalogue.`;
  return card(
    'done',
    lines(undoId ? text : `Undone. ${text}`, before && small('Playlists keep their entries as they were.')),
    row(
      undoId && button('Undo', routes.undoHandEdit.id(undoId)),
      ...(after ? [button('Details', routes.track.id(after.id)), ...editButtons(after)] : []),
    ),
  );
}
