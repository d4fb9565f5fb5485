import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../src/support/errors.ts';
import { act, sendAtRate, type Visitor } from './crowd.ts';
import { median, report, round, secondsOf } from './figures.ts';
import { seededRandom } from './songs.ts';

const IN_TIME_MS = 3000;
const AT_ONCE = 50;
const CAPACITY_SECONDS = 15;
const OVERLOAD_SECONDS = 30;
const BURST = { perSecond: 4000, seconds: 5 };
const NORMAL_MS = 250;
const NORMAL_IN_A_ROW = 20;

/** Interactions a second, when fifty members each send their next as soon as the last is answered. */
async function capacityOf(crowd: Visitor[]): Promise<number> {
  const random = seededRandom(3);
  const end = performance.now() + CAPACITY_SECONDS * 1000;
  let served = 0;
  const keepSending = async (visitor: Visitor) => {
    for (; performance.now() < end; served++) await act(visitor, random);
  };
  const senders = crowd.filter((_, at) => at % (crowd.length / AT_ONCE) === 0);
  const seconds = await secondsOf(() => Promise.all(senders.map(keepSending)));
  return served / seconds;
}

function fateOf(errors: unknown[]): string {
  const count = (pattern: RegExp) => errors.filter((error) => pattern.test(messageOf(error))).length;
  const [busy, unanswered] = [count(/too busy/), count(/no acknowledgement/)];
  return `${busy} heard "busy", ${unanswered} got no answer, ${errors.length - busy - unanswered} failed otherwise`;
}

/** Until the start of the first run of quick answers. */
async function secondsUntilNormal(crowd: Visitor[]): Promise<number> {
  const random = seededRandom(4);
  const started = performance.now();
  const probes: Promise<boolean>[] = [];
  const outcomes: boolean[] = [];
  const sentAt: number[] = [];
  for (let at = 0; ; at++) {
    const sent = performance.now();
    const isQuick = act(crowd[at % crowd.length] as Visitor, random).then(
      () => performance.now() - sent < NORMAL_MS,
      () => false,
    );
    sentAt.push(sent);
    probes.push(isQuick.then((quick) => (outcomes[at] = quick)));
    await sleep(100);
    const first = sentAt.findIndex((_, from) =>
      Array.from({ length: NORMAL_IN_A_ROW }, (_, ahead) => outcomes[from + ahead]).every(Boolean),
    );
    if (first < 0) continue;
    await Promise.all(probes);
    return ((sentAt[first] as number) - started) / 1000;
  }
}

export async function overload(crowd: Visitor[]): Promise<void> {
  const capacity = await capacityOf(crowd);
  const steady = await sendAtRate(crowd, Math.round(2 * capacity), (seconds) => seconds >= OVERLOAD_SECONDS);
  const { times, errors } = await steady.outcome;
  const served = times.filter((ms) => ms < IN_TIME_MS).length / OVERLOAD_SECONDS;
  report(
    `Twice the capacity of ${round(capacity)} a second, for ${OVERLOAD_SECONDS} s`,
    `${round((100 * served) / capacity)}% of the capacity served in time, median ${round(median(times))} ms; ${fateOf(errors)}`,
  );

  await sleep(5000);
  const started = performance.now();
  const burst = await sendAtRate(crowd, BURST.perSecond, (seconds) => seconds >= BURST.seconds);
  const sentWithin = (performance.now() - started) / 1000;
  const [seconds, outcome] = await Promise.all([secondsUntilNormal(crowd), burst.outcome]);
  report(
    `20,000 interactions in ${round(sentWithin)} s`,
    `normal again ${round(seconds)} s after the last; ${outcome.times.length} were served, ${fateOf(outcome.errors)}`,
  );
}
