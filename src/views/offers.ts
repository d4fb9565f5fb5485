import { beside, button, card, fitted, type Message } from '../discord/message.ts';
import { clip, literal } from '../discord/text.ts';

export interface Offer {
  /** Plain text. */
  label: string;
  /** The label within so many characters, where cutting off its end would lose too much. */
  shorten?(most: number): string;
  value: string;
  action?: string;
}

export const shortLabel = ({ label, shorten }: Offer, most: number): string =>
  shorten?.(most) ?? clip(label, most);

/** Asks which of several things a typed text meant. */
export const offers = (question: string, candidates: Offer[], routeTo: (index: number) => string): Message =>
  fitted((width) =>
    card(
      'plain',
      literal(question),
      ...candidates.map((offer, index) =>
        beside(literal(shortLabel(offer, width)), button(offer.action ?? 'This one', routeTo(index))),
      ),
    ),
  );
