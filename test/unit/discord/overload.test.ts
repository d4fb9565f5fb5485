import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { Admission } from '../../../src/discord/interactions/admission.ts';
import { EventAge } from '../../../src/discord/interactions/event-age.ts';
import { RetryBudget } from '../../../src/support/retry-budget.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** Work that begins in its turn, and ends when it is told to. */
function submit(admission, count) {
  const begun = [];
  let accepted = 0;
  for (; accepted < count && admission.hasRoomFor(0); accepted++) {
    void admission.run(async (turn) => {
      await turn;
      await new Promise((end) => begun.push(end));
    });
  }
  return { begun, accepted };
}

describe('admission', () => {
  it('runs 48 at once, queues a burst, and has no room beyond that', async () => {
    const admission = new Admission();
    const { begun, accepted } = submit(admission, 5000);
    await vi.advanceTimersByTimeAsync(0);
    expect([accepted, begun.length]).toEqual([648, 48]);
    begun[0]();
    await vi.advanceTimersByTimeAsync(0);
    expect([begun.length, admission.hasRoomFor(0), admission.hasRoomFor(2000)]).toEqual([49, true, false]);
  });

  it('lets others pass work that is slow, and takes no more while a long queue stands', async () => {
    const admission = new Admission();
    const { begun } = submit(admission, 600);
    await vi.advanceTimersByTimeAsync(2100);
    expect([begun.length, admission.hasRoomFor(0)]).toEqual([240, false]);
    await vi.advanceTimersByTimeAsync(3000);
    expect(admission.hasRoomFor(0)).toBe(true);
  });
});

describe('the age of an event', () => {
  it('is how much later it came than others, however far ahead the host is', () => {
    const age = new EventAge();
    const madeAgo = (ms) => age.of({ createdTimestamp: Date.now() - 30_000 - ms });
    expect([madeAgo(20), madeAgo(4020), madeAgo(20)]).toEqual([0, 4000, 0]);
  });

  it('counts from an event that Discord still took, once a fast clock has made that seem old', () => {
    const age = new EventAge();
    const madeAgo = (ms) => ({ createdTimestamp: Date.now() - ms });
    expect([age.of(madeAgo(0)), age.of(madeAgo(4000))]).toEqual([0, 4000]);
    age.recalibrate(madeAgo(4000));
    expect([age.of(madeAgo(4000)), age.of(madeAgo(4500))]).toEqual([0, 500]);
  });

  it("is not raised by a jump of the host's clock", () => {
    const [age, createdTimestamp] = [new EventAge(), Date.now()];
    age.of({ createdTimestamp });
    vi.setSystemTime(Date.now() + 3_600_000);
    expect(age.of({ createdTimestamp })).toBe(0);
  });
});

it('shares 200 retries at once, and 50 a second after that', () => {
  const budget = new RetryBudget();
  const granted = () => Array.from({ length: 1000 }, () => budget.take()).filter(Boolean).length;
  expect(granted()).toBe(200);
  vi.advanceTimersByTime(1000);
  expect(granted()).toBe(50);
});
