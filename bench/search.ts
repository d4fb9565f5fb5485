import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Member } from '../test/support/discord-driver.ts';
import { report, round, secondsOf, spread } from './figures.ts';
import { warmSearch } from './replies.ts';
import type { Rig } from './rig.ts';
import { type Song, seededRandom, stretched } from './songs.ts';

const SIZES = [15_000, 60_000, 600_000];
const TRACKS_PER_ALBUM = 10;
const QUERIES = 300;
const TYPED_OUT = 60;

/** Each artist's songs fill albums, which are named after their first. Every song has a link. */
function writeWithAlbums(path: string, songs: Song[]): void {
  const albums = new Map<string, { name: string; tracks: number }>();
  const rows = songs.map(({ id, genre, artist, title, seconds }) => {
    const last = albums.get(artist);
    const album = last && last.tracks < TRACKS_PER_ALBUM ? last : { name: title, tracks: 0 };
    album.tracks++;
    albums.set(artist, album);
    return [id, genre, artist, title, seconds, album.name, `https://example.com/${id}`].join('|');
  });
  const header = 'track_id|genre|artist|track|track_length_in_seconds|album|music_file';
  writeFileSync(path, `${[header, ...rows].join('\n')}\n`);
}

/** Asks for a song at once, and then waits for the whole index. */
async function firstSearch(member: Member, song: Song): Promise<string> {
  let verdict = 'none';
  const seconds = await secondsOf(async () => {
    const [first] = await member.suggest(
      'playlist add',
      'track',
      `${song.title} ${song.artist}`.slice(0, 100),
    );
    if (first) verdict = first.name.startsWith(song.title.slice(0, 20)) ? 'right' : `wrong (${first.name})`;
    await warmSearch(member, song);
  });
  return `first suggestion ${verdict}; whole after ${round(seconds)} s`;
}

async function autocomplete(member: Member, songs: Song[]): Promise<void> {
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

export async function searching(
  rig: Rig,
  source: Song[],
  startBot: () => Promise<{ stop(): unknown; peakMb(): number }>,
): Promise<void> {
  let bot = await startBot();
  for (const count of SIZES) {
    const size = count.toLocaleString('en');
    const songs = stretched(source, count);
    const song = songs[count >> 1] as Song;
    const path = join(rig.folder, `albums-${count}.csv`);
    const guild = rig.discord.guild();
    const member = guild.member();
    writeWithAlbums(path, songs);
    await rig.importFile(path, guild.id, { added: count });
    const first = await firstSearch(member, song);
    report(`Search after an import of ${size}`, `${first}; the bot has used ${Math.round(bot.peakMb())} MB`);
    if (count !== SIZES[0]) await autocomplete(member, songs);
    await bot.stop();
    const seconds = await secondsOf(async () => {
      bot = await startBot();
    });
    report(
      `Search after a restart at ${size}`,
      `${await firstSearch(member, song)}; the start itself took ${round(seconds)} s`,
    );
  }
  await bot.stop();
}
