// Discord sends a choice's name in place of its value when a command is pasted, or the channel is switched.
// So a name has to lead back to its value alone, in any process and at any later time.
import { hash } from 'node:crypto';
import { type Choice, MAX_CHOICE_LENGTH } from '../../discord/interactions/handlers.ts';
import { type Offer, shortLabel } from '../../views/shared/offers.ts';

/** How many matches of a name's words are tried against the name itself. */
export const MAX_CANDIDATES = 500;

const TAG = / #[\da-f]{5}$/;

function taggedName(offer: Offer): string {
  const tag = ` #${hash('sha256', offer.value).slice(0, 5)}`;
  return shortLabel(offer, MAX_CHOICE_LENGTH - tag.length) + tag;
}

export const withoutTag = (typed: string): string => typed.replace(TAG, '');

/** A label that has to be cut, or that another shares, ends in a tag made from its value. */
export const asChoices = (offers: Offer[]): Choice[] =>
  offers.map((offer) => {
    const { label, value } = offer;
    const isShared = offers.some((other) => other !== offer && other.label === label);
    return { name: isShared || label.length > MAX_CHOICE_LENGTH ? taggedName(offer) : label, value };
  });

/** Whether `asChoices` could have given the offer this name. */
export const isNameOf = (offer: Offer, typed: string): boolean =>
  typed === offer.label || (TAG.test(typed) && typed === taggedName(offer));
