import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Member } from '../test/support/discord-driver.ts';
import { report, round, secondsOf } from './figures.ts';
import { autocomplete, warmSearch } from './latency.ts';
import type { Rig } from './rig.ts';
import { type Song, stretched } from './songs.ts';

const TRACKS_PER_ALBUM = 10;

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

export async function searching(
  rig: Rig,
  source: Song[],
  startBot: () => Promise<{ stop(): unknown }>,
  sizes = [15_000, 60_000, 600_000],
): Promise<void> {
  let bot = await startBot();
  for (const count of sizes) {
    const size = count.toLocaleString('en');
    const songs = stretched(source, count);
    const song = songs[count >> 1] as Song;
    const path = join(rig.folder, `albums-${count}.csv`);
    const guild = rig.discord.guild();
    const member = guild.member();
    writeWithAlbums(path, songs);
    await rig.importFile(path, guild.id, { added: count });
    report(`Search after an import of ${size}`, await firstSearch(member, song));
    if (count !== sizes[0]) await autocomplete(member, songs);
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
