import { pluralize } from '../../support/words.ts';
import { card, type Message } from './message.ts';
import { escapeText } from './text.ts';

/** Escaping can double it, and a message holds 4,000. */
const MAX_REFUSAL_LENGTH = 1900;
const MAY_HAVE_APPLIED =
  'If you were changing something, it may still have gone through, so look before you try again.';

export const refusalNotice = (reason: string): Message =>
  card('trouble', escapeText(reason, MAX_REFUSAL_LENGTH));

export const outageNotice = (): Message =>
  card(
    'trouble',
    `The bot's database is not answering right now. Please come back in a minute. ${MAY_HAVE_APPLIED}`,
  );

export const bugNotice = (reference: string): Message =>
  card(
    'trouble',
    `Something went wrong on the bot's side. ${MAY_HAVE_APPLIED}\nIf it happens again, give whoever hosts the bot this reference: \`${reference}\``,
  );

export const staleNotice = (): Message =>
  card('trouble', 'That is out of date, so nothing was changed. Run the command again, or see `/help`.');

export const rateLimitNotice = (perMinute: number, seconds: number): Message =>
  card(
    'trouble',
    `You are going faster than the limit of ${pluralize(perMinute, 'command')} a minute, so this one was not run. Please wait ${pluralize(seconds, 'second')}.`,
  );

export const busyNotice = (): Message =>
  card('trouble', 'The bot is too busy right now, so this was not run. Please try again in a moment.');
