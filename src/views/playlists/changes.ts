import type { Performed } from '../../actions/playlists/perform.ts';
import type { Obstacle, Undoing } from '../../actions/playlists/undo.ts';
import {
  type Button,
  button,
  type CardPart,
  card,
  type Message,
  row,
} from '../../discord/replies/message.ts';
import { bold, lines, subtext } from '../../discord/replies/text.ts';
import type { PlaylistChange, PlaylistChangeKind } from '../../music/playlists/change.ts';
import { routes } from '../shared/routes.ts';
import { trackName } from '../shared/track-text.ts';
import { showButton } from './playlists.ts';

export const NAME_WIDTH = 200;
export const REGISTERED_LINE = subtext(
  'You are now registered. `/account` shows or deletes what the bot keeps.',
);

export const undoButton = ({ change }: Performed): Button => button('Undo', routes.undo.id(change.id));

/** Confirms a change to a playlist, with its Undo button. */
export function changed(
  performed: Performed,
  text: string,
  extras: { buttons?: Button[]; parts?: CardPart[]; page?: number } = {},
): Message {
  const isGone = performed.change.row?.after === null;
  return card(
    'done',
    lines(text, performed.newlyRegistered && REGISTERED_LINE),
    ...(extras.parts ?? []),
    row(
      undoButton(performed),
      !isGone && showButton(performed.playlist.id, extras.page),
      ...(extras.buttons ?? []),
    ),
  );
}

const CHANGE_WORDS: Record<PlaylistChangeKind, string> = {
  create: 'creating',
  add: 'adding',
  'add-all': 'adding several tracks to',
  fill: 'filling',
  name: 'naming a link in',
  remove: 'removing',
  move: 'a move in',
  rename: 'the renaming of',
  sort: 'sorting',
  dedupe: 'removing duplicates from',
  copy: 'the copy',
  import: 'importing',
  delete: 'deleting',
  share: 'the change in sharing of',
  invite: 'an invitation to',
  uninvite: 'removing an editor from',
  undo: 'an undo in',
};

const OBSTACLES: Record<Obstacle, string> = {
  deleted: 'the playlist has been deleted since',
  'has-entries': 'tracks have been added to it since, and they would be lost',
  'has-editors': 'others may edit it by now. `/playlist delete` deletes it all the same',
  reordered: 'the order has been changed since, and that would be lost',
  superseded: 'a later change has already replaced it',
  swept: 'its tracks are no longer stored',
  'no-access': 'you may not edit that playlist here',
};

function changeText(
  { kind, added: [put], removed: [taken], row: playlistRow }: PlaylistChange,
  name: string,
): string {
  const shownName = name || playlistRow?.after?.name;
  const playlist = shownName ? bold(shownName) : 'a playlist';
  if (kind === 'add' && put) return `adding ${trackName(put.track, NAME_WIDTH)} to ${playlist}`;
  if (kind === 'remove' && taken) return `removing ${trackName(taken.track, NAME_WIDTH)} from ${playlist}`;
  return `${CHANGE_WORDS[kind]} ${playlist}`;
}

export function undone({ change, playlist, details }: Performed<Undoing>): Message {
  const what = changeText(details.undone, playlist.name);
  if (details.obstacle) {
    return card(
      'trouble',
      lines(
        `Could not undo ${what}: ${OBSTACLES[details.obstacle]}.`,
        subtext('`/playlist undo` goes on to your change before that.'),
      ),
    );
  }
  const isKept = details.undone.row?.before === null && !change.row;
  const whyKept =
    details.entriesBefore > change.removed.length
      ? 'The playlist stays, with the tracks that were added since.'
      : 'The playlist stays, empty, since others may edit it by now.';
  const text = lines(`Undid ${what}.`, isKept && whyKept);
  return card('done', text, row(change.row?.after !== null && showButton(playlist.id)));
}
