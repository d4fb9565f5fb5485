import { readFileSync } from 'node:fs';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import pMap from 'p-map';
import type { Member, Reply } from '../test/support/discord-driver.ts';
import { percentile, round, spread } from './figures.ts';
import { expectText, warmSearch } from './replies.ts';
import type { Rig } from './rig.ts';
import { type Song, seededRandom, writeSongs } from './songs.ts';

const SERVERS = 50;
const MEMBERS_PER_SERVER = 4;
const TRACKS_PER_SERVER = 1200;

export interface Visitor {
  member: Member;
  songs: Song[];
  page: Reply;
}

/** Fifty servers, each with a catalogue of its own and four members who have a playlist. */
export async function gatherCrowd({ discord, folder }: Rig, all: Song[]): Promise<Visitor[]> {
  const servers = Array.from({ length: SERVERS }, (_, index) =>
    all.slice(index * TRACKS_PER_SERVER, (index + 1) * TRACKS_PER_SERVER),
  );
  const gather = async (songs: Song[]) => {
    const guild = discord.guild();
    const admin = guild.member({ admin: true });
    const data = readFileSync(writeSongs(folder, 'server.csv', songs));
    await (await admin.run('catalog import', { file: { name: 'songs.csv', data } })).until(/: done/, {
      timeout: 60_000,
    });
    await warmSearch(admin, songs[0] as Song);
    return pMap(Array.from({ length: MEMBERS_PER_SERVER }), async () => {
      const member = guild.member();
      await member.run('playlist create', { name: 'Mine' });
      return { member, songs, page: await member.run('tracks genre', { genre: (songs[0] as Song).genre }) };
    });
  };
  return (await pMap(servers, gather, { concurrency: 2 })).flat();
}

type Activity = (visitor: Visitor, song: Song) => Promise<unknown>;

const suggest: Activity = async ({ member }, { title }) => {
  if ((await member.suggest('playlist add', 'track', [...title].slice(0, 8).join(''))).length === 0)
    throw new Error(`Nothing suggested for ${title}`);
};
const add: Activity = async ({ member }, { id }) =>
  expectText(await member.run('playlist add', { track: id }), /^Added/);

/** Four in ten browse, four search, two add. */
const ACTIVITIES: Activity[] = [
  async ({ member }, { artist }) =>
    expectText(await member.run('artists', { letter: [...artist][0] ?? 'A' }), /^Artists under/),
  async ({ member }, { genre }) => expectText(await member.run('tracks genre', { genre }), /tracks/),
  async ({ page }) =>
    expectText(
      await page.click(
        page.buttons.some(({ label, disabled }) => label === 'Next' && !disabled) ? 'Next' : 'Previous',
      ),
      /showing/,
    ),
  async ({ member }) => expectText(await member.run('playlist show', { playlist: 'Mine' }), /^Mine/),
  async ({ member }, { title }) =>
    expectText(await member.run('tracks search', { query: title }), /^Search: /),
  suggest,
  suggest,
  suggest,
  add,
  add,
];

type Random = ReturnType<typeof seededRandom>;

export const act = (visitor: Visitor, random: Random): Promise<unknown> =>
  (ACTIVITIES[random(ACTIVITIES.length)] as Activity)(
    visitor,
    visitor.songs[random(visitor.songs.length)] as Song,
  );

/** Sends at a fixed rate, answered or not. Times run from when each was due, so that a backlog counts. */
export async function sendAtRate(crowd: Visitor[], perSecond: number, isDone: (seconds: number) => boolean) {
  const random = seededRandom(perSecond);
  const [times, errors, underWay]: [number[], unknown[], Promise<unknown>[]] = [[], [], []];
  const started = performance.now();
  for (let sent = 0; !isDone(sent / perSecond); sent++) {
    const due = started + (sent * 1000) / perSecond;
    // Even when it is behind, it must let the stand-in, which shares its process, take the answers.
    if (due > performance.now()) await sleep(due - performance.now());
    else if (sent % 20 === 0) await nextTurn();
    underWay.push(
      act(crowd[sent % crowd.length] as Visitor, random).then(
        () => times.push(performance.now() - due),
        (error: unknown) => errors.push(error),
      ),
    );
  }
  return { outcome: Promise.all(underWay).then(() => ({ times, errors })) };
}

export async function drive(...sending: Parameters<typeof sendAtRate>) {
  const { times, errors } = await (await sendAtRate(...sending)).outcome;
  if (errors.length > 0) console.error(errors[0]);
  return {
    holds: errors.length === 0 && percentile(times, 0.99) < 250,
    text: `${spread(times)}, slowest ${round(percentile(times, 1))} ms, ${errors.length} errors in ${times.length + errors.length}`,
  };
}
