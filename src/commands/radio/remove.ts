import { update } from '../../discord/interactions/handlers.ts';
import { stationAudio } from '../../library/web/radio.ts';
import { Refusal } from '../../support/errors.ts';
import { stationRemoved } from '../../views/playback/stations.ts';
import { routes } from '../../views/shared/routes.ts';
import { resolveStation, suggestStations } from '../lookup/station.ts';
import { typedText } from '../lookup/typed-text.ts';
import type { Context } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';
import { findPlayer } from '../shared/playback.ts';
import { keepStation, requireStationKeeper } from '../shared/radio.ts';

async function remove(context: Context, typed: string) {
  const guildId = await requireStationKeeper(context);
  const station = await resolveStation(context, typed, { toChange: true });
  await context.store.stations.remove(guildId, station);
  findPlayer(context)?.drop(({ audio }) => audio === stationAudio(station.address));
  return stationRemoved(station);
}

export const radioRemove = command({
  name: 'radio remove',
  summary: 'Remove a station from this server. For curators',
  example: 'station:Jazz',
  options: { station: typedText("One of this server's stations") },
  autocomplete: { station: suggestStations },
  run: ({ station }, context) => remove(context, station),
  components: [
    component(routes.removeStation, async ([id], context) => update(await remove(context, id))),
    component(routes.restoreStation, async ([id], context) => {
      const station = await context.store.stations.removed(await requireStationKeeper(context), id);
      if (station) return update(await keepStation(context, station));
      throw new Refusal('That is already undone, or too old to undo. /radio add adds the station again.');
    }),
  ],
});
