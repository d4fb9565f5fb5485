import { withCleanUp } from '../src/cli/shared/shutdown.ts';
import { openStore } from '../src/data/store.ts';
import type { GuildId } from '../src/music/ids.ts';
import { parseSettings } from '../src/support/settings.ts';
import { installTutorialLoader } from './cqlsh.ts';
import { median, report, round, secondsOf } from './figures.ts';
import type { Rig } from './rig.ts';
import { type Song, stretched, writeSongs } from './songs.ts';
import { startStockNode } from './stock-node.ts';

const ROUNDS = 5;

export interface Sized {
  guildId: string;
  path: string;
  songs: Song[];
}

const list = (seconds: number[]) => `${round(median(seconds))} s (${seconds.map(round).join(', ')})`;

/** Whole commands, turn about. Ours has no worker running, so it starts one. `node` has the settings that lead to Cassandra. */
async function compare(
  rig: Rig,
  where: string,
  node: Record<string, string>,
  { path, songs }: Sized,
  rounds: number,
) {
  const loadAsTutorial = await installTutorialLoader(rig.folder, node, path, songs);
  const [theirs, ours]: [number[], number[]] = [[], []];
  // A first round of several only warms the node up.
  for (let turn = rounds > 1 ? 0 : 1; turn <= rounds; turn++) {
    const guildId = `${songs.length}${turn}`;
    const their = await loadAsTutorial();
    const our = await secondsOf(() => rig.importFile(path, guildId, { added: songs.length }, node));
    if (turn === 0) continue;
    theirs.push(their);
    ours.push(our);
  }
  report(
    `Importing ${songs.length.toLocaleString('en')} tracks into ${where}`,
    `${list(ours)}, against ${list(theirs)} for \`cqlsh COPY\`: ${round(median(theirs) / median(ours))} times as fast`,
  );
  return median(ours);
}

/** Returns the seconds for the small catalogue on the local node. */
export async function againstTutorial(rig: Rig, small: Sized, large: Sized): Promise<number> {
  await withCleanUp(async (defer) => {
    const node = await startStockNode(rig.folder, defer);
    await compare(rig, 'a stock node', node, small, ROUNDS);
    await compare(rig, 'a stock node', node, large, 1);
  });
  return compare(rig, 'the local node', rig.variables, small, ROUNDS);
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
