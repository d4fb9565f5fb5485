import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { z } from 'zod';
import { Dump, type DumpedRow } from '../data/dump.ts';
import { readMigrations } from '../data/migration-files.ts';
import { messageOf, Refusal } from '../support/errors.ts';
import type { Services } from './context.ts';

const FORMAT = 'playlist-bot backup';
const FORMAT_VERSION = 1;
const TRIES = 3;
const BYTES_PER_LOAD = 8 * 1024 * 1024;

const headerSchema = z.object({
  format: z.literal(FORMAT),
  version: z.int(),
  id: z.string(),
  migrations: z.array(z.string()),
});

const migrationNames = () => readMigrations().map(({ name }) => name);

/** Writes gzipped JSON lines: a header, the rows, and their count. Returns that count. */
export async function writeBackup({ store, settings }: Services, path: string): Promise<number> {
  const dump = await Dump.of(store.db, settings.CASSANDRA_KEYSPACE);
  const partial = `${path}.partial`;
  try {
    for (let attempt = 0; attempt < TRIES; attempt++) {
      const versions = await dump.catalogVersions();
      let rows = 0;
      const lines = async function* () {
        const header = {
          format: FORMAT,
          version: FORMAT_VERSION,
          id: randomUUID(),
          madeAt: new Date(),
          migrations: migrationNames(),
        };
        yield `${JSON.stringify(header)}\n`;
        for await (const page of dump.rows()) {
          rows += page.length;
          yield page.map((row) => `${JSON.stringify(row)}\n`).join('');
        }
        yield `${JSON.stringify({ rows })}\n`;
      };
      await pipeline(lines, createGzip(), createWriteStream(partial, { mode: 0o600, flush: true }));
      // Tables are read one after another, so a catalogue that changed meanwhile would disagree with itself.
      if (versions !== (await dump.catalogVersions())) continue;
      await rename(partial, path);
      return rows;
    }
    throw new Refusal(
      'Catalogues kept changing while they were read, so no backup was written. Stop the workers, or try at a quieter time.',
    );
  } finally {
    await rm(partial, { force: true });
  }
}

async function* linesOf(path: string): AsyncGenerator<string> {
  const input = createGunzip();
  const piping = pipeline(createReadStream(path), input).then(() => null, messageOf);
  try {
    yield* createInterface({ input });
  } catch {
    // The pipeline has the same error, and is asked below.
  } finally {
    input.destroy();
  }
  const fault = await piping;
  if (fault)
    throw new Refusal(
      `${path} cannot be read as a backup (${fault}). Name a file that playlist-bot backup wrote.`,
    );
}

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return null;
  }
}

/** Reads the file to its end, so that a damaged one is refused before anything is written. */
export async function checkBackup(path: string): Promise<{ id: string; rows: number }> {
  let [first, last, count] = ['', '', 0];
  for await (const line of linesOf(path)) {
    if (count++ === 0) first = line;
    last = line;
  }
  const header = headerSchema.safeParse(parsed(first)).data;
  if (!header) throw new Refusal(`${path} is no backup. Name a file that playlist-bot backup wrote.`);
  const known = migrationNames();
  if (header.version > FORMAT_VERSION || header.migrations.some((name) => !known.includes(name))) {
    throw new Refusal(`${path} was written by a newer playlist-bot. Upgrade this one first.`);
  }
  const rows = count - 2;
  if (!z.object({ rows: z.literal(rows) }).safeParse(parsed(last)).success)
    throw new Refusal(`${path} is cut short. Use another backup.`);
  return { id: header.id, rows };
}

/** Fills an empty keyspace. One that was cut short goes on when run again with the same file. */
export async function restoreBackup(
  { store, settings }: Services,
  path: string,
  backupId: string,
): Promise<void> {
  const dump = await Dump.of(store.db, settings.CASSANDRA_KEYSPACE);
  const occupied = (await dump.unfinishedRestore()) !== backupId && (await dump.firstTableWithRows());
  if (occupied) {
    throw new Refusal(
      `The keyspace ${settings.CASSANDRA_KEYSPACE} is not empty (${occupied} has rows), so nothing was restored. Set CASSANDRA_KEYSPACE to a new name.`,
    );
  }
  await dump.markRestore(backupId);
  let rows: DumpedRow[] = [];
  let bytes = 0;
  for await (const line of linesOf(path)) {
    const row = JSON.parse(line) as DumpedRow | object;
    if ('table' in row) rows.push(row);
    bytes += line.length;
    if (bytes < BYTES_PER_LOAD) continue;
    await dump.load(rows);
    [rows, bytes] = [[], 0];
  }
  await dump.load(rows);
  await dump.markRestore(null);
}
