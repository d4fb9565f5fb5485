import { generateKeyBetween } from 'fractional-indexing';
import { shuffled } from '../../support/lists.ts';
import { type InteractionId, timeOrderOf } from '../ids.ts';
import { compareText, naturalKey } from '../names.ts';
import type { Entry, Positioned } from './playlist.ts';

const DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

function base62(value: bigint, width: number): string {
  let text = '';
  for (let rest = value; text.length < width; rest /= 62n) text = DIGITS[Number(rest % 62n)] + text;
  return text;
}

/**
 * A fractional index after all that earlier interactions made, so that appending needs no read and no lock.
 * In that notation `k` announces eleven digits, and a key may not end in 0.
 */
export const positionAtEnd = (interaction: InteractionId, row = 0): string =>
  `k${base62(BigInt(interaction), 11)}${base62(BigInt(row), 3)}V`;

/** A position between two neighbours. The suffix keeps apart two moves into the same gap. */
export function positionBetween(
  previous: Positioned | undefined,
  next: Positioned | undefined,
  interaction: InteractionId,
): string {
  const low = previous?.position ?? null;
  const end = positionAtEnd(interaction);
  const high = next?.position ?? (low === null || low < end ? end : null);
  if (!next && high) return high;
  let key = generateKeyBetween(low, high);
  // The suffix would carry a prefix of `high` past it.
  while (high?.startsWith(key)) key = generateKeyBetween(key, high);
  return `${key}${base62(BigInt(interaction), 6)}V`;
}

const byAge = (a: Positioned, b: Positioned): number => compareText(timeOrderOf(a.id), timeOrderOf(b.id));

export const byPosition = (a: Positioned, b: Positioned): number =>
  compareText(a.position, b.position) || byAge(a, b);

export const SORT_ORDERS = ['artist', 'title', 'length', 'added', 'shuffle'] as const;
export type SortOrder = (typeof SORT_ORDERS)[number];

const AFTER_DIGITS = '~';

const SORT_KEYS: Record<Exclude<SortOrder, 'shuffle'>, (entry: Entry) => string> = {
  artist: ({ track }) => `${naturalKey(track.artist)}\n${naturalKey(track.title)}`,
  title: ({ track }) => `${naturalKey(track.title)}\n${naturalKey(track.artist)}`,
  length: ({ track }) => (track.seconds === null ? AFTER_DIGITS : String(track.seconds).padStart(12, '0')),
  added: ({ id }) => timeOrderOf(id),
};

/** Entries that tie keep their order. */
export function sortEntries(entries: Entry[], order: SortOrder): Entry[] {
  if (order === 'shuffle') return shuffled(entries);
  return entries
    .map((entry) => ({ entry, key: SORT_KEYS[order](entry) }))
    .sort((a, b) => compareText(a.key, b.key))
    .map(({ entry }) => entry);
}
