import type { Settings } from '../support/settings.ts';
import { awaitImport, type ImportFlags } from './shared/await-import.ts';
import { type ColumnFlags, openWithFlags } from './shared/column-flags.ts';
import { queueFile } from './shared/queue-job.ts';

export async function importFile(
  path: string,
  flags: ColumnFlags & ImportFlags,
  given: Settings,
): Promise<void> {
  const { columns } = await openWithFlags(path, flags, given);
  await awaitImport(given, flags, (deps, queue) =>
    queueFile(deps, queue, flags.guild, path, { kind: flags.replace ? 'replace' : 'merge', columns }),
  );
}
