import { setTimeout as sleep } from 'node:timers/promises';
import type { Member, Reply } from '../test/support/discord-driver.ts';
import { median, report, round, secondsOf, spread } from './figures.ts';
import { LARGEST_GENRE, type Song, seededRandom } from './songs.ts';

const QUERIES = 300;
const TYPED_OUT = 60;
export const REPEATS = 100;

/** Looks at the markdown as sent: rendering it would take more of the two cores than answering did. */
export function expectText(reply: Reply, wanted: RegExp): Reply {
  if (!wanted.test(reply.raw.replace(/^### /, '')))
    throw new Error(`Expected ${wanted}, and got: ${reply.text}`);
  return reply;
}

/** A typed search waits for the whole index, which a suggestion does not. */
export async function warmSearch(member: Member, { title }: Song): Promise<void> {
  while (!/^Search: /.test((await member.run('tracks search', { query: title }, { timeout: 300_000 })).text))
    await sleep(1000);
}

export async function autocomplete(member: Member, songs: Song[]): Promise<void> {
  const size = songs.length.toLocaleString('en');
  const random = seededRandom(2);
  const wanted = Array.from({ length: QUERIES }, () => songs[random(songs.length)] as Song);

  let found = 0;
  for (const { id, title, artist } of wanted) {
    const choices = await member.suggest('playlist add', 'track', `${title} ${artist}`.slice(0, 100));
    if (choices.slice(0, 3).some(({ value }) => value === id)) found++;
  }
  const times: number[] = [];
  for (const { title, artist } of wanted.slice(0, TYPED_OUT)) {
    const letters = [...`${title} ${artist}`].slice(0, 20);
    for (let typed = 1; typed <= letters.length; typed++) {
      times.push(
        (await member.timeSuggestion('playlist add', 'track', letters.slice(0, typed).join('')))
          .acknowledgedAfter as number,
      );
    }
  }
  report(
    `Autocomplete at ${size}`,
    `${spread(times)} over ${times.length} keys; among the first three ${found} times in ${QUERIES}`,
  );
}

export async function medianMs(act: () => Promise<Reply>): Promise<number> {
  const times: number[] = [];
  for (let turn = 0; turn < REPEATS; turn++) times.push((await secondsOf(act)) * 1000);
  return median(times);
}

export async function lastPage(member: Member): Promise<void> {
  const page = expectText(await member.run('tracks genre', { genre: LARGEST_GENRE }), /showing 1–10/);
  const idOf = (label: string) => page.buttons.find((button) => button.label === label)?.customId ?? '';
  const [first, last] = [idOf('First'), idOf('Last')];
  await page.click('Last');
  await page.click('Previous');
  const next = idOf('Next');
  const timeOf = (id: string) =>
    medianMs(async () => expectText(await member.press(id, { on: page }), /showing/));
  await timeOf(first);
  const [firstMs, lastMs, nextMs] = [await timeOf(first), await timeOf(last), await timeOf(next)];
  report(
    `Pages of a genre of ${/[\d,]+ tracks/.exec(page.text)?.[0]}`,
    `first ${round(firstMs)} ms; last ${round(lastMs)} ms by Last, ${round(nextMs)} ms by Next`,
  );
}
