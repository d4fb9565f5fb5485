// Picking from a numbered list of entries: a playlist's, or the queue's.
import type { Choice } from '../../discord/handlers.ts';
import { MAX_OPTIONS } from '../../discord/message.ts';
import type { EntryId } from '../../music/ids.ts';
import type { Track } from '../../music/track.ts';
import { searchList } from '../../search/list-search.ts';
import type { Offer } from '../../views/offers.ts';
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

const numbered = (entries: Listed[]): Numbered[] =>
  entries.map(({ id, track }, index) => ({ id, track, number: index + 1 }));

const search = (entries: Numbered[], typed: string, limit: number) =>
  searchList(entries, typed.replace(LABEL_NUMBER, ''), ({ track }) => track, limit);

/** Null unless the text is only a number. */
export function typedPosition(typed: string): number | null {
  const digits = POSITION.exec(typed.trim())?.[1];
  return digits ? Number(digits) : null;
}

export function suggestNumbered(listed: Listed[], typed: string): Choice[] {
  const entries = numbered(listed);
  const atPosition = entries[(typedPosition(typed) ?? 0) - 1];
  const { hits, quality } = search(entries, typed, MAX_OPTIONS);
  const others = atPosition && quality !== 'match' ? [] : hits;
  return asChoices([...new Set([...(atPosition ? [atPosition] : []), ...others])].map(offerOf));
}

/** The entry that a choice's label or typed words mean. `shownBy` is the command that numbers the list. */
export function pickNumbered(listed: Listed[], typed: string, shownBy: string): EntryId {
  const entries = numbered(listed);
  const labelled = entries[Number.parseInt(typed, 10) - 1];
  if (labelled && isNameOf(offerOf(labelled), typed)) return labelled.id;
  const wayForward = `Give its position, from 1 to ${entries.length}, as ${shownBy} numbers them.`;
  return pickOne('entry', typed, withoutGuess(search(entries, typed, MAX_OFFERS)), offerOf, wayForward).id;
}
