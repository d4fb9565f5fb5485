import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { withCleanUp } from '../src/cli/shared/shutdown.ts';
import { drive, gatherCrowd } from './crowd.ts';
import { report, round, secondsOf } from './figures.ts';
import { againstTutorial, atScale, type Sized } from './imports.ts';
import { lastPage } from './latency.ts';
import { longPlaylist } from './long-playlist.ts';
import { overload } from './overload.ts';
import { playback } from './playback.ts';
import { radio } from './radio.ts';
import { startRig } from './rig.ts';
import { scanning } from './scan.ts';
import { searching } from './search.ts';
import { madeUpSongs, readSongs, stretched, writeSongs } from './songs.ts';
import { uploads } from './uploads.ts';

const PARTS = ['import', 'crowd', 'scale', 'latency', 'search', 'scan', 'playback', 'uploads', 'radio'];
/** The JVM needs this long to compile the paths of small reads and writes. */
const WARM_UP_RATES = [100, 200, 200, 200];
const ALWAYS_UP_TO = 300;
const RATES = [200, 300, 500, 750, 1000];
const SECONDS_PER_RATE = 20;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string', default: PARTS.join(',') } },
});
const parts = values.only.split(',');
if (parts.some((part) => !PARTS.includes(part)))
  throw new Error(`Usage: npm run bench -- [songs.csv] [--only ${PARTS.join(',')}]`);

await withCleanUp(async (defer) => {
  const folder = mkdtempSync(join(tmpdir(), 'playlist-bot-bench-'));
  defer(() => rmSync(folder, { recursive: true, force: true }));
  const source = positionals[0] ? readSongs(positionals[0]) : madeUpSongs(75_000);
  const rig = await startRig(folder, defer);
  const sized = (count: number): Sized => {
    const songs = stretched(source, count);
    return { guildId: rig.discord.guild().id, path: writeSongs(folder, `songs-${count}.csv`, songs), songs };
  };
  const [small, large] = [sized(60_000), sized(600_000)];
  const memberOf = ({ guildId }: Sized) => rig.discord.guild({ id: guildId }).member();
  const load = ({ path, guildId, songs }: Sized) => rig.importFile(path, guildId, { added: songs.length });
  const startBot = async () => {
    const bot = await rig.startRole('start');
    await rig.discord.botOnline(60_000);
    return bot;
  };
  await rig.program('migrate');
  console.log(
    `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}\n\n| Measure | Figure |\n|---|---|`,
  );

  const seconds = parts.includes('import') ? await againstTutorial(rig, small, large) : null;
  const secondsToLoad = await secondsOf(() => load(small));

  if (parts.includes('scan')) await scanning(rig);
  if (parts.includes('uploads')) await uploads(rig);
  if (parts.includes('radio')) await radio(rig);

  // Before the large catalogue, whose compactions would go on beside it.
  if (parts.includes('crowd')) {
    const bot = await startBot();
    const crowd = await gatherCrowd(rig, small.songs);
    const isOver = (elapsed: number) => elapsed >= SECONDS_PER_RATE;
    for (const rate of WARM_UP_RATES) await drive(crowd, rate, isOver);
    for (const rate of RATES) {
      const { holds, text } = await drive(crowd, rate, isOver);
      report(`200 members in 50 servers, ${rate} a second`, text);
      if (!holds && rate >= ALWAYS_UP_TO) break;
    }
    await overload(crowd);
    const busy = sized(600_000);
    let took = 0;
    const importing = secondsOf(() => load(busy)).then((all) => {
      took = all;
    });
    const [{ text }] = await Promise.all([
      drive(crowd, 50, (elapsed) => took > 0 || elapsed > 600),
      importing,
    ]);
    report(
      'The same at 50 a second, during an import of 600,000',
      `${text}; the import took ${round(took)} s`,
    );
    await bot.stop();
  }
  // Last, since its catalogues would be compacted beside the other imports.
  const search = async () => (parts.includes('search') ? searching(rig, source, startBot) : undefined);
  if (!['scale', 'playback', 'latency'].some((part) => parts.includes(part))) return search();

  await (parts.includes('scale') ? atScale(rig, large, seconds ?? secondsToLoad) : load(large));
  if (parts.includes('playback')) await playback(rig, large);
  if (parts.includes('latency')) {
    const bot = await startBot();
    await longPlaylist(memberOf(small), memberOf(small), small.songs, bot.pid);
    await lastPage(memberOf(large));
    await bot.stop();
  }
  await search();
});
