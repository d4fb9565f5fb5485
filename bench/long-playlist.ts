import type { Member } from '../test/support/discord-driver.ts';
import { median, percentile, report, round, secondsOf } from './figures.ts';
import { medianMs, REPEATS } from './latency.ts';
import { cpuSecondsOf } from './processes.ts';
import { expectText } from './replies.ts';
import type { Song } from './songs.ts';

const NAMES_TYPED = 10;

/** Types titles, every third with a slip, while another member keeps asking for a page. */
async function typeInRemove(member: Member, other: Member, songs: Song[], botPid: number): Promise<void> {
  const titles = songs.slice(0, NAMES_TYPED).map(({ title, artist }, at) => {
    const letters = [...`${title} ${artist}`].slice(0, 15);
    return at % 3 === 0 ? letters.toSpliced(3, 1, 'q') : letters;
  });
  const keys = titles.flatMap((letters) => letters.map((_, at) => letters.slice(0, at + 1).join('')));
  const type = (typed: string) =>
    secondsOf(() => member.suggest('playlist remove', 'entry', typed, { playlist: 'long' }));

  const waits: number[] = [];
  let isTyping = true;
  const browsing = (async () => {
    while (isTyping) waits.push(1000 * (await secondsOf(() => other.run('genres'))));
  })();
  const first = await type('a');
  for (const key of keys) await type(key);
  isTyping = false;
  await browsing;

  const before = cpuSecondsOf(botPid);
  const times: number[] = [];
  for (const key of keys) times.push(1000 * (await type(key)));
  const cpuMs = (1000 * (cpuSecondsOf(botPid) - before)) / keys.length;
  report(
    'Typing in `/playlist remove` on 9,900 entries',
    `the first key ${round(1000 * first)} ms; then ${round(cpuMs)} ms of CPU a key, median ${round(median(times))} ms; others wait at most ${round(percentile(waits, 1))} ms`,
  );
}

export async function longPlaylist(
  member: Member,
  other: Member,
  songs: Song[],
  botPid: number,
): Promise<void> {
  const rows = songs.slice(0, 10_000 - REPEATS).map(({ id, artist, title }) => `${id}|${artist}|${title}\n`);
  const file = { name: 'long.csv', data: `track_id|artist|track\n${rows.join('')}` };
  expectText(await member.run('playlist import', { file }, { timeout: 120_000 }), /^Imported 9,900/);
  await typeInRemove(member, other, songs, botPid);
  const add = await medianMs(async () =>
    expectText(await member.run('playlist add', { track: (songs[0] as Song).id }), /^Added/),
  );
  const show = await medianMs(async () =>
    expectText(await member.run('playlist show', { playlist: 'long' }), /10,000 tracks/),
  );
  report('A playlist near 10,000 entries, median', `add ${round(add)} ms, show ${round(show)} ms`);
}
