// Discord sends a choice's name in place of its value when a command is pasted, or the channel is switched.
// So a name has to lead back to its value alone, in any process and at any later time.
import { hash } from 'node:crypto';
import { type Choice, MAX_CHOICE_LENGTH } from '../../discord/interactions/handlers.ts';
import { type Offer, shortLabel } from '../../views/shared/offers.ts';
import { PLAYABLE_MARK } from '../../views/shared/track-text.ts';

/** How many matches of a name's words are tried against the name itself. */
export const MAX_CANDIDATES = 500;

const TAG = / #[\da-f]{5}$/;

const MARK = ` ${PLAYABLE_MARK}`;
const MAX_MARKED_LENGTH = MAX_CHOICE_LENGTH - MARK.length;

function taggedName(offer: Offer, max: number): string {
  const tag = ` #${hash('sha256', offer.value).slice(0, 5)}`;
  return shortLabel(offer, max - tag.length) + tag;
}

export const withoutTag = (typed: string): string => typed.replace(TAG, '');

export const withoutMark = (typed: string): string =>
  typed.endsWith(MARK) ? typed.slice(0, -MARK.length) : typed;

/** A label that has to be cut, or that another shares, ends in a tag made from its value. */
export const asChoices = (offers: Offer[]): Choice[] =>
  offers.map((offer) => {
    const { label, value, isPlayable } = offer;
    const max = isPlayable ? MAX_MARKED_LENGTH : MAX_CHOICE_LENGTH;
    const isShared = offers.some((other) => other !== offer && other.label === label);
    const name = isShared || label.length > max ? taggedName(offer, max) : label;
    return { name: isPlayable ? name + MARK : name, value };
  });

/** Whether `asChoices` could have given the offer this name, but for its mark. */
export const isNameOf = (offer: Offer, typed: string): boolean =>
  typed === offer.label ||
  (TAG.test(typed) && [MAX_CHOICE_LENGTH, MAX_MARKED_LENGTH].some((max) => typed === taggedName(offer, max)));
