import type { Performed } from '../../actions/playlists/perform.ts';
import type { FileDraft, PlaylistOffer } from '../../data/members/drafts.ts';
import { fitToLimits } from '../../discord/replies/fit.ts';
import {
  type Button,
  button,
  card,
  MAX_OPTIONS,
  type Message,
  type MessageFile,
  row,
  select,
} from '../../discord/replies/message.ts';
import { bold, escapeText, lines, subtext } from '../../discord/replies/text.ts';
import type { ChangeId, InteractionId } from '../../music/ids.ts';
import { UNDO_DEPTH } from '../../music/playlists/change.ts';
import type { TrackDetails } from '../../music/tracks/track-fields.ts';
import { clip } from '../../support/clip.ts';
import { formatNumber, pluralize } from '../../support/words.ts';
import { firstRowsText } from '../shared/first-rows.ts';
import { OPEN, routes } from '../shared/routes.ts';
import { playButton } from '../shared/track-text.ts';
import { changed, NAME_WIDTH, REGISTERED_LINE } from './changes.ts';

const NAMES_SHOWN = 8;
const LISTED_NAME_WIDTH = 50;

function nameList(names: string[]): string {
  const shown = names
    .slice(0, NAMES_SHOWN)
    .map((name) => bold(name, LISTED_NAME_WIDTH))
    .join(', ');
  return names.length > NAMES_SHOWN ? `${shown} and ${formatNumber(names.length - NAMES_SHOWN)} more` : shown;
}

const trackCountText = ({ tracks }: PlaylistOffer): string =>
  tracks === null ? 'Too long for one playlist' : pluralize(tracks, 'track');

/** Asks which of a file's playlists to import. */
export function playlistChooser(
  id: ChangeId,
  { playlistName }: Pick<FileDraft, 'playlistName'>,
  { playlists, fitsInOne }: NonNullable<FileDraft['choice']>,
  wantedPage = 0,
): Message {
  const pages = Math.ceil(playlists.length / MAX_OPTIONS);
  const page = Math.min(wantedPage, pages - 1);
  const start = page * MAX_OPTIONS;
  const offered = playlists.slice(start, start + MAX_OPTIONS);
  const range = pages > 1 ? ` (${formatNumber(start + 1)}–${formatNumber(start + offered.length)})` : '';
  const isSeveral = playlists.length > 1;
  return fitToLimits((width) =>
    card(
      'plain',
      lines(
        '### Which playlist?',
        `The file holds ${pluralize(playlists.length, 'playlist')}${isSeveral ? '' : ', and other tracks'}: ${nameList(playlists.map(({ name }) => name))}.`,
        playlistName &&
          `One playlist will be called ${bold(playlistName, LISTED_NAME_WIDTH)}. Several keep their own names.`,
        subtext('Nothing has been imported yet.'),
      ),
      select(
        routes.importPlaylists.id(id, null),
        `Import one playlist${range}…`,
        offered.map((playlist, index) => ({
          label: `${start + index + 1}. ${clip(playlist.name, Math.min(width, 90))}`,
          description: trackCountText(playlist),
          value: String(start + index),
        })),
      ),
      row(
        isSeveral && button('Import all', routes.importPlaylists.id(id, 'each'), { style: 'Primary' }),
        fitsInOne && button('Join into one', routes.importPlaylists.id(id, 'joined')),
        pages > 1 &&
          button('Previous', routes.filePlaylists.id(id, Math.max(0, page - 1), 'p'), {
            disabled: page === 0,
          }),
        pages > 1 &&
          button('Next', routes.filePlaylists.id(id, page + 1, 'n'), { disabled: page === pages - 1 }),
      ),
    ),
  );
}

export interface FileFacts {
  matched: number;
  listsUnmatched: boolean;
  rejected: number;
  warnings: string[];
  notes: string[];
  /** Without those that are only links. */
  firstRows: TrackDetails[];
  corrections: Button[];
  files: MessageFile[];
  mayPlay: boolean;
}

function factsText(
  tracks: number,
  { matched, listsUnmatched, rejected, warnings, notes, firstRows }: FileFacts,
): string {
  return lines(
    `${formatNumber(matched)} matched the catalogue, ${pluralize(tracks - matched, 'kept as your own entry', 'kept as your own entries')}.`,
    listsUnmatched && subtext('`unmatched-rows.csv` lists those that did not match.'),
    rejected > 0 && `${pluralize(rejected, 'row')} could not be used; \`rejected-rows.csv\` says why.`,
    ...notes.slice(0, 3).map((note) => subtext(escapeText(note, NAME_WIDTH))),
    warnings[0] &&
      subtext(
        `${pluralize(warnings.length, 'row')} kept with a warning. ${escapeText(warnings[0], NAME_WIDTH)}`,
      ),
    firstRowsText(firstRows, LISTED_NAME_WIDTH),
  );
}

const correctionRow = ({ firstRows, corrections }: FileFacts) => firstRows.length > 0 && row(...corrections);

export function importedPlaylist(made: Performed, facts: FileFacts): Message {
  const { files, mayPlay } = facts;
  const { length: tracks } = made.change.added;
  const text = lines(
    `Imported ${pluralize(tracks, 'track')} into your new playlist ${bold(made.playlist.name)}.`,
    factsText(tracks, facts),
  );
  return changed(made, text, {
    parts: [...files, correctionRow(facts)],
    buttons: mayPlay ? [playButton('playlist', made.playlist.id)] : [],
  });
}

interface ImportedPlaylists {
  interactionId: InteractionId;
  /** As they were asked for. A repeated interaction makes only some of them. */
  count: number;
  tracks: number;
  made: Performed[];
  tooLong: string[];
  maxTracks: number;
}

export function importedPlaylists(
  { interactionId, count, tracks, made, tooLong, maxTracks }: ImportedPlaylists,
  facts: FileFacts,
): Message {
  return card(
    'done',
    lines(
      `Imported ${pluralize(tracks, 'track')} into ${pluralize(count, 'new playlist')}: ${nameList(made.map(({ playlist }) => playlist.name))}.`,
      tooLong.length > 0 &&
        `Left out, for having more than the limit of ${pluralize(maxTracks, 'track')}: ${nameList(tooLong)}.`,
      factsText(tracks, facts),
      count > UNDO_DEPTH &&
        subtext(`Undo reaches the last ${UNDO_DEPTH} of them. \`/playlist delete\` removes any.`),
      made[0]?.newlyRegistered && REGISTERED_LINE,
    ),
    ...facts.files,
    correctionRow(facts),
    row(
      button('Undo', routes.undoPlaylistImports.id(interactionId, count)),
      button('My playlists', routes.playlists.id(null, 0, OPEN)),
    ),
  );
}

export const importsUndone = (removed: number, count: number): Message =>
  card(
    removed > 0 ? 'done' : 'trouble',
    lines(
      `Undid importing ${pluralize(removed, 'playlist')}.`,
      removed < count &&
        `Undo left the other ${formatNumber(count - removed)}, changed since or out of its reach. \`/playlist delete\` removes any.`,
    ),
  );
