import type { Addition } from '../actions/playlists/entries.ts';
import type { Filling } from '../actions/playlists/fill.ts';
import type { Performed } from '../actions/playlists/perform.ts';
import {
  type Button,
  button,
  card,
  fitToLimits,
  type Message,
  type Modal,
  modal,
  row,
  section,
} from '../discord/message.ts';
import { bold, clip, escapeText, joinWithDots, lines, subtext } from '../discord/text.ts';
import { UNKNOWN_ARTIST } from '../music/credits.ts';
import type { PlaylistId } from '../music/ids.ts';
import { formatLength } from '../music/lengths.ts';
import { listenLink } from '../music/links.ts';
import { hasPlaceholderTitle } from '../music/own-track.ts';
import type { Entry } from '../music/playlist.ts';
import { pageNumberAt } from '../support/paging.ts';
import { formatNumber, pluralize } from '../support/words.ts';
import { changed, NAME_WIDTH, REGISTERED_LINE, undoButton } from './changes.ts';
import { differenceOf } from './differences.ts';
import { nameButton, showButton } from './playlists.ts';
import { OPEN, routes } from './routes.ts';
import { trackName } from './track-text.ts';

const MAX_LISTED = 8;
const MAX_LISTED_LINK = 200;
const MAX_HINT_LENGTH = 100;

const firstPlaylistLine = (isNew: boolean) =>
  isNew && subtext('This is your first playlist. `/playlist rename` gives it another name.');

export function added(
  performed: Performed<Addition & { earlierCopies: number }>,
  isInCatalog: boolean,
): Message {
  const { playlist, details } = performed;
  const [entry] = performed.change.added as [Entry];
  const { track } = entry;
  const text = lines(
    `Added ${trackName(track, NAME_WIDTH)} to ${bold(playlist.name)}, which now has ${pluralize(details.entries, 'track')}.`,
    details.earlierCopies > 0 && `It was already there, and is now in it ${details.earlierCopies + 1} times.`,
    firstPlaylistLine(details.isNew),
  );
  const buttons = isInCatalog
    ? [
        button('Add to another…', routes.addTo.id(track.id, 0, OPEN)),
        button('Details', routes.track.id(track.id)),
      ]
    : [nameButton(playlist.id, entry)].filter((each) => each !== null);
  return changed(performed, text, { buttons, page: pageNumberAt(details.entries) });
}

/** Confirms a change that added several entries, and lists the first. Those without a name come first, with their button. */
export function severalAdded(
  performed: Performed,
  text: string,
  { entries, also = [] }: { entries: number; also?: Button[] },
): Message {
  const { playlist, change } = performed;
  const unnamed = change.added.filter((entry) => nameButton(playlist.id, entry));
  const listed = [...new Set([...unnamed, ...change.added])].slice(0, MAX_LISTED);
  const tracks = listed.map(({ track }) => track);
  const more = change.added.length - listed.length;
  return fitToLimits((width) =>
    card(
      'done',
      lines(text, performed.newlyRegistered && REGISTERED_LINE),
      ...listed.map((entry) => {
        const name = joinWithDots(
          trackName(entry.track, width),
          escapeText(differenceOf(entry.track, tracks), width),
        );
        const naming = nameButton(playlist.id, entry);
        return naming
          ? section(joinWithDots(name, `[Listen](${listenLink(entry.track, MAX_LISTED_LINK)})`), naming)
          : name;
      }),
      more > 0 && subtext(`and ${formatNumber(more)} more`),
      row(
        undoButton(performed),
        ...also,
        showButton(playlist.id, pageNumberAt(entries - change.added.length + 1)),
      ),
    ),
  );
}

export function addedSeveral(
  performed: Performed<Addition & { alreadyThere: number }>,
  { from, notes = [] }: { from?: string; notes?: string[] },
) {
  const { change, playlist, details } = performed;
  const what = `${pluralize(change.added.length, 'track')}${from ? ` from ${bold(from, NAME_WIDTH)}` : ''}`;
  const text = lines(
    `Added ${what} to ${bold(playlist.name)}, which now has ${pluralize(details.entries, 'track')}.`,
    details.alreadyThere > 0 &&
      `${formatNumber(details.alreadyThere)} of them ${details.alreadyThere === 1 ? 'was' : 'were'} already there. \`/playlist dedupe\` removes repeats.`,
    ...notes.map((note) => subtext(escapeText(note))),
    firstPlaylistLine(details.isNew),
  );
  return severalAdded(performed, text, details);
}

export function filled(performed: Performed<Filling>, again: Button) {
  const { change, playlist, details } = performed;
  const text = lines(
    `Added ${pluralize(change.added.length, 'track')} to ${bold(playlist.name)}, which now lasts ${formatLength(details.seconds)}.`,
    details.isOffTarget && 'That is as near as the matching tracks come without repeating a song.',
    details.untimed > 0 &&
      subtext(`That leaves out ${pluralize(details.untimed, 'track')} of unknown length.`),
  );
  return severalAdded(performed, text, { entries: details.entries, also: [again] });
}

/** `tag` is new for each opening, since a phone shows the values that it first saw for a form's id. */
export function nameForm(playlistId: PlaylistId, { id, track }: Entry, tag: string): Modal {
  return modal(routes.saveName.id(playlistId, id, tag), 'Name this track', [
    {
      name: 'artist',
      label: 'Artist',
      hint: clip(track.musicFile ?? '', MAX_HINT_LENGTH),
      value: track.artist === UNKNOWN_ARTIST ? '' : track.artist,
      required: true,
    },
    { name: 'title', label: 'Title', value: hasPlaceholderTitle(track) ? '' : track.title, required: true },
  ]);
}
