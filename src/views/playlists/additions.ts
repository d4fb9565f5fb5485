import type { Addition } from '../../actions/playlists/entries.ts';
import type { Filling } from '../../actions/playlists/fill.ts';
import type { Performed } from '../../actions/playlists/perform.ts';
import { fitToLimits } from '../../discord/replies/fit.ts';
import { type Button, button, card, type Message, row, section } from '../../discord/replies/message.ts';
import { bold, escapeText, joinWithDots, lines, subtext } from '../../discord/replies/text.ts';
import { listenLink } from '../../music/links/links.ts';
import type { Entry } from '../../music/playlists/playlist.ts';
import { formatLength } from '../../music/tracks/lengths.ts';
import { pageNumberAt } from '../../support/paging.ts';
import { formatNumber, pluralize } from '../../support/words.ts';
import { differenceOf } from '../shared/differences.ts';
import { OPEN, routes } from '../shared/routes.ts';
import { trackName } from '../shared/track-text.ts';
import { changed, NAME_WIDTH, REGISTERED_LINE, undoButton } from './changes.ts';
import { nameButton } from './entry.ts';
import { showButton } from './playlists.ts';

const MAX_LISTED = 8;
const MAX_LISTED_LINK = 200;

const firstPlaylistLine = (isNew: boolean) =>
  isNew && subtext('This is your first playlist. `/playlist rename` gives it another name.');

export function addedOne(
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
function withAddedEntries(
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

export interface AboutSeveral {
  /** The name of the album or artist. */
  from?: string;
  notes?: (string | false)[];
}

export function addedSeveral(
  performed: Performed<Addition & { alreadyThere: number }>,
  { from, notes = [] }: AboutSeveral,
) {
  const { change, playlist, details } = performed;
  const what = `${pluralize(change.added.length, 'track')}${from ? ` from ${bold(from, NAME_WIDTH)}` : ''}`;
  const text = lines(
    `Added ${what} to ${bold(playlist.name)}, which now has ${pluralize(details.entries, 'track')}.`,
    details.alreadyThere > 0 &&
      `${formatNumber(details.alreadyThere)} of them ${details.alreadyThere === 1 ? 'was' : 'were'} already there. \`/playlist dedupe\` removes repeats.`,
    ...notes.map((note) => note && subtext(escapeText(note))),
    firstPlaylistLine(details.isNew),
  );
  return withAddedEntries(performed, text, details);
}

export function filled(performed: Performed<Filling>, again: Button) {
  const { change, playlist, details } = performed;
  const text = lines(
    `Added ${pluralize(change.added.length, 'track')} to ${bold(playlist.name)}, which now lasts ${formatLength(details.seconds)}.`,
    details.isOffTarget && 'That is as near as the matching tracks come without repeating a song.',
    details.untimed > 0 &&
      subtext(`That time does not count ${pluralize(details.untimed, 'track')} of unknown length.`),
  );
  return withAddedEntries(performed, text, { entries: details.entries, also: [again] });
}
