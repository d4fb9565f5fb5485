import { Library } from '../library/library.ts';
import { openCollections } from '../library/registry.ts';
import { sampleMusicVariables } from '../library/sample-music.ts';
import { PLAYGROUND_GUILD_ID } from '../music/ids.ts';
import { loadSettings, type Settings } from '../support/settings.ts';
import { awaitImport, type ImportFlags } from './shared/await-import.ts';
import { queueTask } from './shared/queue-job.ts';

export async function scan(flags: ImportFlags, given: Settings): Promise<void> {
  const settings = flags.guild === PLAYGROUND_GUILD_ID ? loadSettings(sampleMusicVariables(given)) : given;
  new Library(openCollections(settings), flags.guild).requireCollections();
  const task = { kind: 'scan', mode: flags.replace ? 'replace' : 'merge', preview: false } as const;
  await awaitImport(settings, flags, (deps, queue) => queueTask(deps, queue, flags.guild, task));
}
