import fc from 'fast-check';
import { expect, it } from 'vitest';
import { addLast, addNext, advance, EMPTY_QUEUE, goBack, shuffleWithinTurns } from '../../../src/music/queue.ts';

/** `a1` is a track of member a's. */
const entries = (ids, request = ids) => (ids.match(/\w+/g) ?? []).map((id) => ({ id, requester: id[0], request }));
const queueOf = (ids, loop = 'off') => ({ ...advance({ ...EMPTY_QUEUE, waiting: entries(ids) }, 'ended'), loop });
const idsOf = (list) => list.map(({ id }) => id).join(' ');

it.each([
  ['a1 a2 a3', 'b1', 'b1 a2 a3'],
  ['a1 a2 a3', 'b1 b2 b3 b4', 'b1 a2 b2 a3 b3 b4'],
  ['a1 b1 a2 b2', 'c1 c2', 'b1 c1 a2 b2 c2'],
  ['a1 b1 b2 b3', 'a2 a3', 'b1 a2 b2 a3 b3'],
  ['a1 b1 a2 a3 a4', 'b2', 'b1 a2 b2 a3 a4'],
])('with %s queued, adding %s leaves %s waiting', (queued, added, waiting) => {
  expect(idsOf(addLast(queueOf(queued), entries(added)))).toBe(waiting);
});

it("puts only the first of a request for next ahead of others' tracks, however many parts it has", () => {
  const queue = queueOf('a1 b1 a2 b2 b3 b4');
  const once = addNext(queue, entries('a7 a8 a9'));
  expect(idsOf(once)).toBe('a7 b1 a8 b2 a9 b3 a2 b4');
  const started = { ...queue, waiting: addNext(queue, entries('a7', 'same')) };
  expect(idsOf(addNext(started, entries('a8 a9', 'same')))).toBe(idsOf(once));
});

it('loses and doubles nothing, and never makes a newcomer wait for two tracks of one member', () => {
  const request = fc.tuple(fc.constantFrom('a', 'b', 'c'), fc.integer({ min: 1, max: 6 }), fc.constantFrom(addLast, addNext));
  const property = fc.property(fc.array(request, { maxLength: 8 }), (requests) => {
    let queue = queueOf('a0');
    const all = [];
    for (const [number, [member, count, add]] of requests.entries()) {
      const added = entries(Array.from({ length: count }, (_, at) => `${member}${number}_${at}`).join(' '));
      all.push(...added);
      queue = { ...queue, waiting: add(queue, added) };
    }
    const shuffled = shuffleWithinTurns(queue.waiting);
    expect(shuffled.map(({ id }) => id).sort()).toEqual(all.map(({ id }) => id).sort());
    expect(shuffled.map(({ requester }) => requester)).toEqual(queue.waiting.map(({ requester }) => requester));
    expect(addLast(queue, entries('z1')).findIndex(({ id }) => id === 'z1')).toBeLessThanOrEqual(2);
  });
  fc.assert(property, { seed: 13 });
});

it.each([
  ['off', 'ended', 'a2', ''],
  ['track', 'ended', 'a1', 'a2'],
  ['track', 'skipped', 'a2', ''],
  ['track', 'failed', 'a2', ''],
  ['queue', 'skipped', 'a2', 'a1'],
  ['queue', 'failed', 'a2', ''],
])('with loop %s, a track that has %s is followed by %s', (loop, why, current, waiting) => {
  const next = advance(queueOf('a1 a2', loop), why);
  expect([next.current.id, idsOf(next.waiting)]).toEqual([current, waiting]);
});

it('goes back in a looping queue without doubling the track', () => {
  const back = goBack(advance(queueOf('a1 a2 a3', 'queue'), 'ended'));
  expect([back.current.id, idsOf(back.waiting), goBack(back)]).toEqual(['a1', 'a2 a3', null]);
});
