// Picking from a numbered list of entries: a playlist's, or the queue's.
import type { Choice } from '../../discord/interactions/handlers.ts';
import { MAX_OPTIONS } from '../../discord/replies/message.ts';
import type { EntryId } from '../../music/ids.ts';
import type { Track } from '../../music/tracks/track.ts';
import { prepareList } from '../../search/matching/list-search.ts';
import type { Offer } from '../../views/shared/offers.ts';
import { MAX_OFFERS, pickOne, withoutGuess } from './ambiguous.ts';
import { asChoices, isNameOf } from './choices.ts';
import { trackOffer } from './track-labels.ts';

const POSITION = /^#?(-?\d+)\.?$/;
const LABEL_NUMBER = /^\d+\. /;

interface Listed {
  id: EntryId;
  track: Track;
}

type Numbered = Listed & { number: number };

const offerOf = ({ id, track, number }: Numbered): Offer => ({
  ...trackOffer(track, `${number}. `),
  value: id,
});

/** By the list itself, which is the same object until it changes. */
const searches = new WeakMap<readonly Listed[], ReturnType<typeof prepareList<Numbered>>>();

const entryAt = (entries: readonly Listed[], number: number): Numbered | undefined =>
  entries[number - 1] && { ...(entries[number - 1] as Listed), number };

async function search(entries: readonly Listed[], typed: string, limit: number) {
  const prepared =
    searches.get(entries) ??
    prepareList(
      entries.map(({ id, track }, index) => ({ id, track, number: index + 1 })),
      ({ track }) => track,
    );
  searches.set(entries, prepared);
  return (await prepared)(typed.replace(LABEL_NUMBER, ''), limit);
}

/** Null unless the text is only a number. */
export function typedPosition(typed: string): number | null {
  const digits = POSITION.exec(typed.trim())?.[1];
  return digits ? Number(digits) : null;
}

export async function suggestNumbered(entries: readonly Listed[], typed: string): Promise<Choice[]> {
  const atPosition = entryAt(entries, typedPosition(typed) ?? 0);
  const { hits, quality } = await search(entries, typed, MAX_OPTIONS);
  const others = atPosition && quality !== 'match' ? [] : hits;
  return asChoices(
    [...(atPosition ? [atPosition] : []), ...others.filter(({ id }) => id !== atPosition?.id)].map(offerOf),
  );
}

/** The entry that a choice's label or typed words mean. `shownBy` is the command that numbers the list. */
export async function pickNumbered(
  entries: readonly Listed[],
  typed: string,
  shownBy: string,
): Promise<EntryId> {
  const labelled = entryAt(entries, Number.parseInt(typed, 10));
  if (labelled && isNameOf(offerOf(labelled), typed)) return labelled.id;
  const wayForward = `Give its position, from 1 to ${entries.length}, as ${shownBy} numbers them.`;
  return pickOne('entry', typed, withoutGuess(await search(entries, typed, MAX_OFFERS)), offerOf, wayForward)
    .id;
}
