import { beside, button, card, fitted, type Message } from '../discord/message.ts';
import { literal } from '../discord/text.ts';

export interface Offer {
  /** Plain text. */
  label: string;
  value: string;
  action?: string;
}

/** Asks which of several things a typed text meant. */
export const offers = (question: string, candidates: Offer[], routeTo: (index: number) => string): Message =>
  fitted((width) =>
    card(
      'plain',
      literal(question),
      ...candidates.map(({ label, action }, index) =>
        beside(literal(label, width), button(action ?? 'This one', routeTo(index))),
      ),
    ),
  );
