import { refuseOutOfRange } from '../../actions/playlists/entries.ts';
import type { Choice, RawOptions } from '../../discord/handlers.ts';
import { MAX_OPTIONS } from '../../discord/message.ts';
import type { EntryId } from '../../music/ids.ts';
import { tidy } from '../../music/names.ts';
import type { Entry, Playlist } from '../../music/playlist.ts';
import { searchList } from '../../search/list-search.ts';
import type { Offer } from '../../views/offers.ts';
import { entryId } from '../../views/routes.ts';
import type { Context } from '../shared/context.ts';
import { AmbiguousOption, MAX_OFFERS, pickOne, withoutGuess } from './ambiguous.ts';
import { asChoices, isNameOf } from './choices.ts';
import { resolvePlaylist } from './playlist.ts';
import { trackOffer } from './track-labels.ts';
import { typedText } from './typed-text.ts';

export const entryOption = typedText('Words of its title, or its position from 1');

const POSITION = /^#?(-?\d+)\.?$/;
const LABEL_NUMBER = /^\d+\. /;

type Numbered = Entry & { number: number };

const offerOf = ({ id, track, number }: Numbered): Offer => ({
  ...trackOffer(track, `${number}. `),
  value: id,
});

const numbered = async ({ store }: Context, playlist: Playlist): Promise<Numbered[]> =>
  (await store.entries.all(playlist)).map((entry, index) => ({ ...entry, number: index + 1 }));

const search = (entries: Numbered[], typed: string, limit: number) =>
  searchList(entries, typed.replace(LABEL_NUMBER, ''), ({ track }) => track, limit);

export async function suggestEntries(
  typed: string,
  context: Context,
  { playlist: name }: RawOptions,
): Promise<Choice[]> {
  const playlist =
    typeof name === 'string' && (await resolvePlaylist(context, tidy(name), 'edit').catch(nullIfAmbiguous));
  const entries = playlist ? await numbered(context, playlist) : [];
  const atPosition = entries[Number(POSITION.exec(typed.trim())?.[1]) - 1];
  const { hits, quality } = search(entries, typed, MAX_OPTIONS);
  const others = atPosition && quality !== 'match' ? [] : hits;
  return asChoices([...new Set([...(atPosition ? [atPosition] : []), ...others])].map(offerOf));
}

function nullIfAmbiguous(error: unknown): null {
  if (error instanceof AmbiguousOption) return null;
  throw error;
}

/** The entry that a picked choice, a position or typed words mean. */
export async function resolveEntryId(context: Context, playlist: Playlist, typed: string): Promise<EntryId> {
  const picked = entryId.safeParse(typed).data;
  if (picked) return picked;
  const position = POSITION.exec(typed)?.[1];
  if (position) {
    const positions = await context.store.entries.positions(playlist);
    refuseOutOfRange(playlist, Number(position), positions.length);
    return positions[Number(position) - 1]?.id as EntryId;
  }
  const entries = await numbered(context, playlist);
  refuseOutOfRange(playlist, 1, entries.length);
  const labelled = entries[Number.parseInt(typed, 10) - 1];
  if (labelled && isNameOf(offerOf(labelled), typed)) return labelled.id;
  const wayForward = `Give its position, from 1 to ${entries.length}, as /playlist show numbers them.`;
  return pickOne('entry', typed, withoutGuess(search(entries, typed, MAX_OFFERS)), offerOf, wayForward).id;
}
