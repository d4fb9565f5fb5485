import { fitToLimits } from '../../discord/replies/fit.ts';
import { button, card, type Message, section } from '../../discord/replies/message.ts';
import { escapeText } from '../../discord/replies/text.ts';
import { clip } from '../../support/clip.ts';

export interface Offer {
  /** Plain text. */
  label: string;
  /** The label within so many characters, where cutting off its end would lose too much. */
  shorten?(max: number): string;
  value: string;
  action?: string;
  /** Undefined where that is not known. */
  isPlayable?: boolean | undefined;
}

export const shortLabel = ({ label, shorten }: Offer, max: number): string =>
  shorten?.(max) ?? clip(label, max);

/** Asks which of several things a typed text meant. */
export const offers = (question: string, candidates: Offer[], routeTo: (index: number) => string): Message =>
  fitToLimits((width) =>
    card(
      'plain',
      escapeText(question),
      ...candidates.map((offer, index) =>
        section(escapeText(shortLabel(offer, width)), button(offer.action ?? 'This one', routeTo(index))),
      ),
    ),
  );
