import type { Member, Reply } from '../test/support/discord-driver.ts';
import { median, report, round, secondsOf } from './figures.ts';
import { expectText } from './replies.ts';
import { LARGEST_GENRE } from './songs.ts';

export const REPEATS = 100;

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
