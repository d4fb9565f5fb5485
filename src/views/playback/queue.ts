import type { KeptQueue } from '../../data/playback/queues.ts';
import { fitToLimits } from '../../discord/replies/fit.ts';
import { button, card, type Message, row } from '../../discord/replies/message.ts';
import {
  bold,
  channelMention,
  escapeText,
  heading,
  joinWithDots,
  lines,
  type MemberNames,
  subtext,
} from '../../discord/replies/text.ts';
import type { ChangeId } from '../../music/ids.ts';
import { sizeOf } from '../../music/playlists/playlist.ts';
import type { QueueEntry } from '../../music/queue.ts';
import { creditOf } from '../../music/tracks/credits.ts';
import { formatLength } from '../../music/tracks/lengths.ts';
import type { Player } from '../../player/player.ts';
import type { Queued } from '../../player/request.ts';
import type { Selection } from '../../player/selection.ts';
import type { Tally } from '../../player/votes.ts';
import type { NumberedPage } from '../../support/paging.ts';
import { formatNumber, pluralize } from '../../support/words.ts';
import { NAME_WIDTH } from '../playlists/changes.ts';
import { sizeText } from '../playlists/playlists.ts';
import { differenceOf } from '../shared/differences.ts';
import { numberedButtons, positionJump, rangeOf } from '../shared/paging.ts';
import { routes } from '../shared/routes.ts';
import { trackName } from '../shared/track-text.ts';
import { bringBackButton, keptOffer } from './kept.ts';
import { type Missing, missingRows } from './missing.ts';
import {
  controlButtons,
  holdText,
  noticesOf,
  queueButton,
  requesterText,
  settingsText,
  tallyText,
  timeText,
} from './player.ts';

const MISSING_ROWS = 3;
const MISSING_WIDTH = 60;

export function queuePage(player: Player, page: NumberedPage<QueueEntry>, names: MemberNames): Message {
  const { current, waiting } = player.queue;
  const tracks = page.items.map(({ track }) => track);
  const size = sizeOf(waiting.map(({ track }) => track));
  const footnote = joinWithDots(settingsText(player), rangeOf(page));
  const rowOf = (entry: QueueEntry, index: number, width: number) => {
    const { track } = entry;
    return lines(
      `${page.offset + index + 1}\\. ${bold(track.title, width)}`,
      subtext(
        joinWithDots(
          entry.isLive ? 'live radio' : escapeText(creditOf(track), width),
          escapeText(differenceOf(track, tracks), width),
          track.seconds !== null && formatLength(track.seconds),
          requesterText(player, entry, names, width),
        ),
      ),
    );
  };
  return fitToLimits((width) =>
    card(
      'plain',
      lines(
        heading(`Queue in ${channelMention(player.link.channelId)}`),
        current && `Now playing ${trackName(current.track, width)}`,
        escapeText(player.song, width),
        current &&
          subtext(joinWithDots(timeText(player, current), requesterText(player, current, names, width))),
        noticesOf(player, width),
      ),
      current && controlButtons(player, current),
      lines(
        waiting.length > 0 ? `Waiting: ${sizeText(size)}` : 'No track is waiting. Add some with `/play`.',
        footnote && subtext(footnote),
        ...page.items.map((entry, index) => rowOf(entry, index, width)),
      ),
      numberedButtons(page, routes.queue.id),
      positionJump(page, routes.queue.id),
    ),
  );
}

export const voteCounted = (tally: Tally): Message =>
  card(
    'plain',
    lines(
      `Your vote is counted: ${tallyText(tally)}.`,
      subtext('What another member asked for needs a majority of the listeners.'),
    ),
  );

export const queueEdited = (text: string, edit: ChangeId): Message =>
  card('done', text, row(button('Undo', routes.undoQueueEdit.id(edit)), queueButton()));

interface QueuedReply extends Queued {
  /** Plain text. Null for a single track. */
  name: string | null;
  selection: Selection;
  limit: number;
  missing: Missing | null;
  notes: string[];
  kept: KeptQueue | null;
}

export function queuedReply(queued: QueuedReply): Message {
  const { player, name, first, count, position, tally, selection, limit, missing, kept } = queued;
  const { silentCount, needFfmpegCount, isCut } = selection;
  const track = trackName(first.track, NAME_WIDTH);
  const what = name === null ? track : `${pluralize(count, 'track')} from ${bold(name, NAME_WIDTH)}`;
  const place = position === 1 ? 'next' : `at position ${formatNumber(position)}`;
  const passedOver = (tracks: number, why: string) =>
    tracks > 0 && `${pluralize(tracks, 'track was', 'tracks were')} passed over, because ${why}`;
  return card(
    'done',
    lines(
      position === 0
        ? `Playing ${what} in ${channelMention(player.link.channelId)}.`
        : `Queued ${what}. ${count > 1 ? 'The first' : 'It'} is ${place}.`,
      tally && `Skipping to it needs a majority of the listeners: ${tallyText(tally)}.`,
      holdText(player),
      passedOver(silentCount, 'the bot has no audio to play. `no-audio.csv` is the list.'),
      passedOver(needFfmpegCount, 'the host has not installed ffmpeg.'),
      isCut && `The rest did not fit: each member may have ${pluralize(limit, 'track')} waiting.`,
      kept && keptOffer(kept),
      ...queued.notes.map(subtext),
    ),
    ...(missing ? missingRows(missing, MISSING_WIDTH, MISSING_ROWS) : []),
    row(
      button('Undo', routes.withdrawRequest.id(first.request)),
      queueButton(),
      kept && bringBackButton(kept),
    ),
  );
}
