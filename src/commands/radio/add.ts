import { card, row } from '../../discord/replies/message.ts';
import { type StationId, timeUuidOf } from '../../music/ids.ts';
import { probeStation } from '../../player/audio/probe.ts';
import { clip } from '../../support/clip.ts';
import { addStationButton, stationForm, stationIsThere } from '../../views/playback/stations.ts';
import { routes } from '../../views/shared/routes.ts';
import { looksLikeAddress, resolveListed, stationsOf, suggestListed } from '../lookup/station.ts';
import { typedText } from '../lookup/typed-text.ts';
import { type BotCommand, command, component } from '../shared/define.ts';
import { keepStation, requireRadio, requireStationKeeper } from '../shared/radio.ts';

/** Leaves a suggestion room for "Station: " and its marks. */
const MAX_NAME_LENGTH = 80;

export const radioAdd: BotCommand = command({
  name: 'radio add',
  summary: 'Add a station to this server. For curators',
  example: 'station:https://radio.example.com/live.mp3 name:Jazz',
  options: {
    station: typedText("A name to look for in Radio Browser, or the address of the station's stream"),
    name: typedText('What to call it here. Left out: its own name').optional(),
  },
  autocomplete: { station: suggestListed },
  async run({ station, name }, context) {
    await requireStationKeeper(context);
    requireRadio(context);
    const listed = looksLikeAddress(station) ? null : await resolveListed(context, station);
    const address = listed?.address ?? station;
    const twin = (await stationsOf(context)).find((other) => other.address === address);
    if (twin) return stationIsThere(twin);
    const ownName = await probeStation(context.settings, context.ffmpeg, address);
    return keepStation(context, {
      id: timeUuidOf<StationId>(context.caller.interactionId),
      name: clip(name || listed?.name || ownName || new URL(address).hostname, MAX_NAME_LENGTH),
      address,
      listedAs: listed?.id ?? null,
    });
  },
  components: [
    component(routes.stationForm, async (_, context) => {
      await requireStationKeeper(context);
      return {
        modal: stationForm(context.caller.interactionId),
        fallback: card('plain', 'The form is ready.', row(addStationButton())),
      };
    }),
    component(routes.addStation, (_, context, { fields }) =>
      radioAdd.run({ station: fields.station ?? '' }, context),
    ),
  ],
});
