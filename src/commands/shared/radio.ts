import { changeIdOf } from '../../actions/context.ts';
import type { Message } from '../../discord/replies/message.ts';
import { isWebOff, WEB_AUDIO_OFF, webRulesOf } from '../../library/web/guard.ts';
import { stationAudio } from '../../library/web/radio.ts';
import type { GuildId, TrackId } from '../../music/ids.ts';
import type { Station } from '../../music/station.ts';
import { UNKNOWN_ARTIST } from '../../music/tracks/credits.ts';
import { withAllFields } from '../../music/tracks/track.ts';
import { RADIO_NEEDS_FFMPEG } from '../../player/audio/live.ts';
import { Refusal } from '../../support/errors.ts';
import { KeyedMutex } from '../../support/keyed-mutex.ts';
import { pluralize } from '../../support/words.ts';
import { voteCounted } from '../../views/playback/queue.ts';
import { stationAdded, stationIsThere, stationQueued } from '../../views/playback/stations.ts';
import { stationsOf } from '../lookup/station.ts';
import { type Context, isCurator, requireGuild } from './context.ts';
import { cardPlaceOf, controllerOf } from './playback.ts';

const mutex = new KeyedMutex();

function whyNoRadio({ settings, ffmpeg }: Context): string | null {
  if (isWebOff(webRulesOf(settings))) return WEB_AUDIO_OFF;
  return ffmpeg ? null : RADIO_NEEDS_FFMPEG;
}

export function requireRadio(context: Context): void {
  const refusal = whyNoRadio(context);
  if (refusal) throw new Refusal(refusal);
}

export const playableStations = async (context: Context): Promise<Station[]> =>
  whyNoRadio(context) ? [] : stationsOf(context);

export const mayAddStation = async (context: Context): Promise<boolean> =>
  !whyNoRadio(context) && isCurator(context);

export async function requireStationKeeper(context: Context): Promise<GuildId> {
  if (await isCurator(context)) return requireGuild(context);
  throw new Refusal(
    'Only curators can add and remove stations. That needs the Manage Server permission, or the role named with /catalog curators.',
  );
}

export function keepStation(context: Context, station: Station): Promise<Message> {
  const guildId = requireGuild(context);
  const limit = context.settings.MAX_STATIONS;
  return mutex.runExclusive(guildId, async () => {
    const stations = await stationsOf(context);
    const twin = stations.find(({ address }) => address === station.address);
    if (twin) return stationIsThere(twin);
    if (stations.length >= limit)
      throw new Refusal(
        `This server has ${pluralize(limit, 'station')}, which is the limit. Use /radio remove first.`,
      );
    // Two rows never look the same.
    let { name } = station;
    for (let copy = 2; stations.some((other) => other.name === name); copy++)
      name = `${station.name} (${copy})`;
    await context.store.stations.save(guildId, { ...station, name });
    return stationAdded({ ...station, name });
  });
}

export async function playStation(context: Context, station: Station): Promise<Message> {
  const { store, players, directory, caller } = context;
  requireRadio(context);
  const track = withAllFields({
    id: station.id as string as TrackId,
    artist: UNKNOWN_ARTIST,
    title: station.name,
  });
  const playable = { track, audio: stationAudio(station.address), isInCatalog: false, isLive: true } as const;
  const [member, askedAt] = await Promise.all([controllerOf(context), store.db.clock.next()]);
  const reply = await players.summon(requireGuild(context), member, cardPlaceOf(context), (controls) => {
    const tally = controls.tune(playable, askedAt);
    return tally ? voteCounted(tally) : stationQueued(controls.player, station, changeIdOf(caller));
  });
  if (station.listedAs) directory.countPlay(station.listedAs);
  return reply;
}
