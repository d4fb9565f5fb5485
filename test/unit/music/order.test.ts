import fc from 'fast-check';
import { expect, it } from 'vitest';
import { timeOrderOf, timeUuidOf } from '../../../src/music/ids.ts';
import { byPosition, positionAtEnd, positionBetween } from '../../../src/music/playlists/order.ts';

const snowflake = fc.bigInt(10n ** 16n, 2n ** 63n);
const seed = 7;

it('orders entry ids and end positions by interaction, then by row', () => {
  const row = fc.nat(50_000);
  fc.assert(
    fc.property(snowflake, fc.bigInt(1n, 2n ** 24n), row, row, (first, gap, rowA, rowB) => {
      for (const keyOf of [positionAtEnd, (id, at) => timeOrderOf(timeUuidOf(id, at))]) {
        expect(keyOf(String(first), rowA) < keyOf(String(first + gap), rowB)).toBe(true);
        expect(keyOf(String(first), rowA) < keyOf(String(first), rowA + 1)).toBe(true);
      }
    }),
    { seed },
  );
});

it('places any run of moves exactly, and later adds after them', () => {
  const moves = fc.array(fc.tuple(fc.nat(4), fc.nat(4)), { minLength: 50, maxLength: 200 });
  fc.assert(
    fc.property(snowflake, moves, (start, steps) => {
      let interaction = start;
      const list = [0, 1, 2, 3, 4].map((row) => ({
        id: timeUuidOf(String(start), row),
        position: positionAtEnd(String(start), row),
      }));
      for (const [from, to] of steps) {
        const [entry] = list.splice(from, 1);
        list.splice(to, 0, {
          ...entry,
          position: positionBetween(list[to - 1], list[to], String(++interaction)),
        });
        expect(list.toSorted(byPosition)).toEqual(list);
      }
      expect(list[4].position < positionAtEnd(String(interaction + 1n))).toBe(true);
    }),
    { seed, numRuns: 30 },
  );
});
