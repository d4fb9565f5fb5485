// What a member sees in place of music: the tracks that have no audio, and the ways to get some.
import { fitToLimits } from '../../discord/replies/fit.ts';
import {
  button,
  type CardPart,
  card,
  type Message,
  type MessageFile,
  row,
  section,
} from '../../discord/replies/message.ts';
import { bold, escapeText, joinWithDots, lines, memberName, subtext } from '../../discord/replies/text.ts';
import type { UserId } from '../../music/ids.ts';
import type { Track } from '../../music/tracks/track.ts';
import type { Wanted } from '../../music/wanted.ts';
import type { NumberedPage } from '../../support/paging.ts';
import { pluralize } from '../../support/words.ts';
import { NAME_WIDTH } from '../playlists/changes.ts';
import { numberedButtons, rangeOf } from '../shared/paging.ts';
import { routes } from '../shared/routes.ts';
import { listenOffer, trackName, trackRow } from '../shared/track-text.ts';
import { uploadButton } from '../uploads/form.ts';
import { addStationButton } from './stations.ts';

const MAX_ROWS = 5;

/** What the member may do to get music. */
export interface Ways {
  mayUpload: boolean;
  mayAddStation: boolean;
  mayScan: boolean;
  mayAskCurators: boolean;
  whyNoLibrary: string | null;
}

export interface Missing {
  /** The first of them. */
  tracks: Track[];
  count: number;
  /** Lists them all. */
  file: MessageFile | null;
  mayUpload: boolean;
}

function missingRow(
  track: Track,
  list: Track[],
  mayUpload: boolean,
  width: number,
  after: string | null = null,
) {
  const text = trackRow(track, list, width, { after });
  return mayUpload ? section(text, uploadButton('Upload', track.id)) : text;
}

export function missingRows({ tracks, mayUpload, file }: Missing, width: number, max = MAX_ROWS): CardPart[] {
  const shown = [...new Map(tracks.map((track) => [track.id, track])).values()].slice(0, max);
  return [...shown.map((track) => missingRow(track, shown, mayUpload, width)), file];
}

const waysParts = ({ mayUpload, mayAddStation, mayScan, mayAskCurators, whyNoLibrary }: Ways): CardPart[] => [
  lines(
    '**This server has nothing to play yet.**',
    mayUpload && 'Upload a song that you have the right to share, and it plays here for everyone.',
    mayAddStation && 'Add a radio station, and it plays day and night.',
    mayScan && "Scan the host's music library to play all of it.",
    !mayUpload && !mayAddStation && !mayScan && 'Its curators can upload songs and add radio stations.',
    whyNoLibrary && subtext(escapeText(whyNoLibrary)),
  ),
  row(
    mayUpload && uploadButton('Upload a song', null),
    mayAddStation && addStationButton(),
    mayScan && button('Scan the library', routes.scan.id()),
    mayAskCurators && button('Ask the curators', routes.askForMusic.id()),
  ),
];

export const waysCard = (ways: Ways): Message => card('trouble', ...waysParts(ways));

/** For the channel. Its button shows each member the ways that are open to them. */
export const askedForMusic = ({ userId, name }: { userId: UserId; name: string }): Message =>
  card(
    'plain',
    `${memberName(userId, name)} would like to hear music here. A curator can upload a song or add a radio station.`,
    row(button('Get music', routes.getMusic.id(), { style: 'Primary' })),
  );

/** `name` is that of the list that was asked for, and null for one track. `ways` is for a server with no music at all. */
export function missingCard(name: string | null, missing: Missing, ways: Ways | null): Message {
  const { tracks, count, mayUpload } = missing;
  const [only] = name === null ? tracks : [];
  if (only) {
    const listen = listenOffer(only);
    return card(
      'trouble',
      lines(
        `The bot has no audio for ${trackName(only, NAME_WIDTH)}.`,
        listen.text,
        subtext("It is on this server's wanted list now, which the curators see."),
      ),
      row(mayUpload && uploadButton('Upload', only.id), listen.button),
      ...(ways ? waysParts(ways) : []),
    );
  }
  return fitToLimits((width) =>
    card(
      'trouble',
      lines(
        `The bot has no audio for the ${pluralize(count, 'track')} of ${bold(name ?? '', width)}.`,
        subtext("What is missing goes on this server's wanted list, which the curators see."),
      ),
      ...missingRows(missing, width),
      ...(ways ? waysParts(ways) : []),
    ),
  );
}

export function wantedList(page: NumberedPage<Wanted>, mayUpload: boolean): Message {
  if (page.total === 0)
    return card(
      'plain',
      'Nothing is wanted. A track appears here when someone asks to play it and it has no audio.',
    );
  const tracks = page.items.map(({ track }) => track);
  return fitToLimits((width) =>
    card(
      'plain',
      lines(
        '### Wanted tracks',
        subtext(
          joinWithDots(
            `${pluralize(page.total, 'track')} without audio, most asked for first`,
            rangeOf(page),
          ),
        ),
      ),
      ...page.items.map(({ track, count }) =>
        missingRow(track, tracks, mayUpload, width, `asked for ${pluralize(count, 'time')}`),
      ),
      numberedButtons(page, routes.wanted.id),
    ),
  );
}
