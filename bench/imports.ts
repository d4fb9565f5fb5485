import { openStore } from '../src/data/store.ts';
import type { GuildId } from '../src/music/ids.ts';
import { parseSettings } from '../src/support/settings.ts';
import { installTutorialLoader } from './cqlsh.ts';
import { median, report, round, secondsOf } from './figures.ts';
import type { Rig } from './rig.ts';
import { type Song, stretched, writeSongs } from './songs.ts';

const ROUNDS = 3;

export interface Sized {
  guildId: string;
  path: string;
  songs: Song[];
}

const list = (seconds: number[]) => `${round(median(seconds))} s (${seconds.map(round).join(', ')})`;

/** Whole commands, turn about, after a round that warms the node up. Ours has no worker running, so it starts one. */
export async function againstTutorial(rig: Rig, { path, songs }: Sized): Promise<number> {
  const loadAsTutorial = await installTutorialLoader(rig, path, songs);
  const [theirs, ours]: [number[], number[]] = [[], []];
  for (let turn = 0; turn <= ROUNDS; turn++) {
    theirs.push(await loadAsTutorial());
    ours.push(await secondsOf(() => rig.importFile(path, String(turn + 1), { added: songs.length })));
  }
  for (const times of [theirs, ours]) times.shift();
  report("60,000 tracks: the tutorial's four `cqlsh COPY`", list(theirs));
  report(
    '60,000 tracks: `playlist-bot import`',
    `${list(ours)}: ${round(median(theirs) / median(ours))} times as fast`,
  );
  return median(ours);
}

export async function atScale(
  rig: Rig,
  { guildId, path, songs }: Sized,
  secondsAtTenth: number,
): Promise<void> {
  const store = openStore(parseSettings(rig.variables));
  const version = async () => (await store.catalogs.current(guildId as GuildId)).version;
  let worker = await rig.startRole('worker');
  const seconds = await secondsOf(() => rig.importFile(path, guildId, { added: songs.length }));
  report(
    '600,000 tracks',
    `${round(seconds)} s: ${round(seconds / secondsAtTenth)} times the time; worker ${round(worker.peakMb())} MB`,
  );
  await worker.stop();

  worker = await rig.startRole('worker');
  const before = await version();
  await rig.importFile(path, guildId, { unchanged: songs.length });
  const written = (await version()) === before ? 'no track written' : 'THE CATALOGUE CHANGED';
  report(
    'The same file again',
    `${written}; ${round(worker.lastImportSeconds())} s in the worker, ${round(worker.peakMb())} MB`,
  );

  const fresh = stretched(songs.slice(0, 5), 10)
    .slice(5)
    .map((song) => ({ ...song, id: song.id.replace(/^.{8}/, '00000000') }));
  const changed = songs.slice(0, 5).map((song) => ({ ...song, genre: 'moved' }));
  await rig.importFile(writeSongs(rig.folder, 'ten.csv', [...fresh, ...changed]), guildId, {
    added: 5,
    updated: 5,
  });
  report('A ten-row file into 600,000', `${round(worker.lastImportSeconds())} s in the worker`);
  await Promise.all([worker.stop(), store.db.close()]);
}
