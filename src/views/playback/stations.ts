import { fitToLimits } from '../../discord/replies/fit.ts';
import {
  type Button,
  button,
  card,
  type Message,
  type Modal,
  modal,
  row,
  section,
} from '../../discord/replies/message.ts';
import { bold, channelMention, joinWithDots, lines, subtext } from '../../discord/replies/text.ts';
import type { ListedStation } from '../../library/web/directory.ts';
import type { ChangeId, InteractionId } from '../../music/ids.ts';
import type { Station } from '../../music/station.ts';
import type { Player } from '../../player/player.ts';
import type { NumberedPage } from '../../support/paging.ts';
import { pluralize } from '../../support/words.ts';
import { numberedButtons, rangeOf } from '../shared/paging.ts';
import { routes } from '../shared/routes.ts';
import { playButton } from '../shared/track-text.ts';
import { holdText, queueButton } from './player.ts';

/** Plain text. Many stations share a name. */
export const listedLabel = ({ name, country, codec, bitrate }: ListedStation): string =>
  joinWithDots(name, country, codec, bitrate > 0 && `${bitrate} kbit/s`);

export const addStationButton = (): Button => button('Add a station', routes.stationForm.id());

export const stationForm = (opening: InteractionId): Modal =>
  modal(routes.addStation.id(opening), 'Add a station', [
    {
      name: 'station',
      label: 'Station',
      hint: 'A name to look for in Radio Browser, or the address of a stream',
      value: '',
      required: true,
    },
  ]);

export function stationList(page: NumberedPage<Station>, mayAdd: boolean): Message {
  if (page.total === 0) {
    const text = `This server has no stations yet.${mayAdd ? '' : ' A curator can add one with `/radio add`.'}`;
    return card('plain', text, row(mayAdd && addStationButton()));
  }
  return fitToLimits((width) =>
    card(
      'plain',
      lines('### Radio', subtext(joinWithDots(pluralize(page.total, 'station'), rangeOf(page)))),
      ...page.items.map(({ id, name }) => section(bold(name, width), playButton('station', id))),
      numberedButtons(page, routes.stations.id, mayAdd ? [addStationButton()] : []),
    ),
  );
}

export const stationAdded = ({ id, name }: Station): Message =>
  card(
    'done',
    `Added the station ${bold(name)}.`,
    row(playButton('station', id), button('Undo', routes.removeStation.id(id))),
  );

export const stationIsThere = ({ id, name }: Station): Message =>
  card('plain', `This server already has that station, as ${bold(name)}.`, row(playButton('station', id)));

export const stationRemoved = ({ id, name }: Station): Message =>
  card('done', `Removed the station ${bold(name)}.`, row(button('Undo', routes.restoreStation.id(id))));

export const stationQueued = (player: Player, { name }: Station, request: ChangeId): Message =>
  card(
    'done',
    lines(
      player.queue.current?.isLive
        ? `Playing ${bold(name)} in ${channelMention(player.link.channelId)}.`
        : `Queued ${bold(name)}. It plays once the tracks in the queue have ended.`,
      holdText(player),
    ),
    row(button('Undo', routes.withdrawRequest.id(request)), queueButton()),
  );
