import { expect, test } from 'vitest';
import { evictions } from '../../../src/search/index/budget.ts';

const holding = (bytes, rest = {}) => ({ bytes, busy: false, idleMs: 0, ...rest });
const evicted = (...holdings) => evictions(holdings, 100).map(({ bytes }) => bytes);

test('the least recently used go until the rest fit', () => {
  expect(evicted(holding(40), holding(60))).toEqual([]);
  expect(evicted(holding(10), holding(20), holding(30), holding(70))).toEqual([10, 20]);
});

test('an index being built is not evicted', () => {
  expect(evicted(holding(50, { busy: true }), holding(20), holding(40))).toEqual([20]);
  expect(evicted(holding(500, { busy: true }), holding(600))).toEqual([]);
});

test('one index above the budget neither evicts small ones nor is evicted by them', () => {
  expect(evicted(holding(30), holding(500), holding(40))).toEqual([]);
});

test('an index above the budget goes when it is idle or another takes its place', () => {
  expect(evicted(holding(500, { idleMs: 3_600_000 }))).toEqual([500]);
  expect(evicted(holding(500), holding(600))).toEqual([500]);
});
