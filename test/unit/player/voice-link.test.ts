import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { rejoinBudget, VoiceLink } from '../../../src/player/voice-link.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** Links whose connection has broken, and whose every try fails. Returns when each try was made, and each gave up. */
function failingLinks(count) {
  const [tries, ends] = [[], []];
  const [rejoins, start] = [rejoinBudget(), performance.now()];
  for (let n = 0; n < count; n++) {
    const gateway = {
      isOnline: () => true,
      statesOf: () => new Map(),
      channel: () => ({ botHas: () => true }),
      move() {
        tries.push(performance.now() - start);
        link.onOwnState({ channelId: 'lounge' });
        link.onServer({ endpoint: 'voice' });
      },
    };
    const audio = { send: (_, { connection }) => connection && link.onReport({ type: 'lost', connection }) };
    const deps = { gateway, audio, rejoins, settings: { PLAYER_RETRY_SECONDS: 300 }, log: { info() {} } };
    const link = new VoiceLink('guild', 'lounge', deps, {
      onChange() {},
      onGone: () => ends.push(performance.now() - start),
    });
    link.reconnect();
  }
  return { tries, ends };
}

it('tries with growing pauses for five minutes', async () => {
  const { tries, ends } = failingLinks(1);
  await vi.advanceTimersByTimeAsync(600_000);
  const pauses = tries.map((at, index) => at - (tries[index - 1] ?? 0));
  expect(pauses).toEqual(pauses.toSorted((a, b) => a - b));
  expect([pauses[0], pauses.at(-1), ends.map((ms) => Math.floor(ms / 60_000))]).toEqual([500, 20_000, [5]]);
});

it("leaves room under the gateway's limit when 25 servers keep trying", async () => {
  const { tries } = failingLinks(25);
  await vi.advanceTimersByTimeAsync(60_000);
  expect(tries.length).toBeGreaterThan(50);
  expect(tries.length).toBeLessThan(90);
});
