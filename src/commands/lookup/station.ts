import type { Choice } from '../../discord/interactions/handlers.ts';
import { MAX_OPTIONS } from '../../discord/replies/message.ts';
import type { ListedStation } from '../../library/web/directory.ts';
import { isUuid } from '../../music/ids.ts';
import { fold } from '../../music/names.ts';
import type { Station } from '../../music/station.ts';
import { searchList } from '../../search/matching/list-search.ts';
import { Refusal } from '../../support/errors.ts';
import { listedLabel } from '../../views/playback/stations.ts';
import type { Offer } from '../../views/shared/offers.ts';
import { type Context, isCurator, requireGuild } from '../shared/context.ts';
import { AmbiguousOption, MAX_OFFERS, pickOne, questionFor, withoutGuess } from './ambiguous.ts';
import { asChoices, isNameOf, withoutTag } from './choices.ts';

export const STATION_GONE = 'This server no longer has that station. /radio list shows those that it has.';
const NO_STATIONS = 'This server has no stations yet. A curator can add one with /radio add.';

const offerOf = ({ id, name }: Station): Offer => ({ label: name, value: id });
const listedOffer = (station: ListedStation): Offer => ({ label: listedLabel(station), value: station.id });

export const stationsOf = (context: Context): Promise<Station[]> =>
  context.store.stations.of(requireGuild(context));

export async function suggestStations(typed: string, context: Context): Promise<Choice[]> {
  return asChoices(
    searchList(await stationsOf(context), typed, ({ name }) => name, MAX_OPTIONS).hits.map(offerOf),
  );
}

/** The server's station that a picked choice or typed words mean. */
export async function resolveStation(context: Context, typed: string, { toChange = false } = {}) {
  const stations = await stationsOf(context);
  const [picked, twin] = stations.filter(
    (station) => station.id === typed || isNameOf(offerOf(station), typed),
  );
  if (picked && !twin) return picked;
  if (isUuid(typed)) throw new Refusal(STATION_GONE);
  if (stations.length === 0) throw new Refusal(NO_STATIONS);
  const found = searchList(stations, withoutTag(typed), ({ name }) => name, MAX_OFFERS);
  return pickOne('station', typed, toChange ? withoutGuess(found) : found, offerOf, 'See /radio list.');
}

export const looksLikeAddress = (typed: string): boolean => /^[a-z][a-z\d+.-]*:\/\//i.test(typed);

/** Only a curator's words are sent to the directory. */
export async function suggestListed(typed: string, context: Context): Promise<Choice[]> {
  if (looksLikeAddress(typed) || !(await isCurator(context))) return [];
  return asChoices((await context.directory.search(typed.trim())).slice(0, MAX_OPTIONS).map(listedOffer));
}

/** The directory's station that a picked choice or typed words mean. */
export async function resolveListed({ directory }: Context, typed: string): Promise<ListedStation> {
  const picked = isUuid(typed) && (await directory.byId(typed));
  if (picked) return picked;
  const found = await directory.search(withoutTag(typed).replace(/ · .*|…$/, ''));
  const exact = found.filter(
    (station) => isNameOf(listedOffer(station), typed) || fold(station.name) === fold(typed),
  );
  const [first, ...rivals] = exact.length > 0 ? exact : found;
  if (!first) {
    throw new Refusal(
      `The directory has no station called “${typed}”. Try fewer words, or give the address of its stream.`,
    );
  }
  if (rivals.length === 0) return first;
  const offers = [first, ...rivals].slice(0, MAX_OFFERS).map(listedOffer);
  throw new AmbiguousOption('station', questionFor('station', typed, { quality: 'match' }), offers);
}
