import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm, stat } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { z } from 'zod';
import { CatalogsChanged, Dump, unfinishedRestore } from '../data/backup/dump.ts';
import type { DumpedRow } from '../data/backup/dump-reader.ts';
import { repairRestored } from '../data/backup/restore-repair.ts';
import { pendingMigrations } from '../data/cassandra/migrate.ts';
import { readMigrations } from '../data/cassandra/migration-files.ts';
import { messageOf, Refusal } from '../support/errors.ts';
import { jsonLine } from '../support/json-line.ts';
import type { Deps } from './context.ts';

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

const rowSchema = z.object({
  table: z.string(),
  values: z.record(z.string(), z.unknown()),
  writtenAt: z.number().optional(),
});

interface Backup {
  path: string;
  id: string;
  rows: number;
  /** The latest write time in it. */
  latestWrite: number;
  /** Those that it has values for, by table. */
  columns: Map<string, Set<string>>;
}

const migrationNames = () => readMigrations().map(({ name }) => name);

/** A new backup may take the place of an earlier one, and of nothing else. */
export async function checkTarget(path: string): Promise<void> {
  const found = await stat(path).catch(() => null);
  if (!found || (found.isFile() && (found.size === 0 || (await headerOf(path).catch(() => null))))) return;
  throw new Refusal(`${path} exists and is no backup, so it was left alone. Name a new file.`);
}

/** Writes gzipped JSON lines: a header, the rows, and their count. Returns that count. */
export async function writeBackup({ store, settings }: Deps, path: string): Promise<number> {
  const dump = await Dump.of(store.db, settings.CASSANDRA_KEYSPACE);
  const pending = (await pendingMigrations(store.db, settings.CASSANDRA_KEYSPACE)).map(({ name }) => name);
  const migrations = migrationNames().filter((name) => !pending.includes(name));
  const partial = `${path}.partial`;
  try {
    for (let attempt = 0; attempt < TRIES; attempt++) {
      let rows = 0;
      const lines = async function* () {
        const header = {
          format: FORMAT,
          version: FORMAT_VERSION,
          id: randomUUID(),
          madeAt: new Date(),
          migrations,
        };
        yield jsonLine(header);
        for await (const page of dump.rows()) {
          rows += page.length;
          yield page.map(jsonLine).join('');
        }
        yield jsonLine({ rows });
      };
      try {
        await pipeline(lines, createGzip(), createWriteStream(partial, { mode: 0o600, flush: true }));
      } catch (error) {
        if (error instanceof CatalogsChanged) continue;
        throw error;
      }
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
  // Its errors reach the reader too, and only there does a wrong checksum show, after the last line.
  pipeline(createReadStream(path), input).catch(() => {});
  try {
    yield* createInterface({ input });
  } catch (error) {
    throw new Refusal(
      `${path} cannot be read as a backup (${messageOf(error)}). Name an undamaged file that playlist-bot backup wrote.`,
    );
  } finally {
    input.on('error', () => {}).destroy();
  }
}

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return null;
  }
}

async function headerOf(path: string) {
  for await (const line of linesOf(path)) return headerSchema.safeParse(parsed(line)).data;
  return undefined;
}

/** Reads the file to its end, so that a damaged one is refused before anything is written. */
export async function checkBackup(path: string): Promise<Backup> {
  const header = await headerOf(path);
  if (!header) throw new Refusal(`${path} is no backup. Name a file that playlist-bot backup wrote.`);
  const known = migrationNames();
  if (header.version > FORMAT_VERSION || header.migrations.some((name) => !known.includes(name))) {
    throw new Refusal(`${path} was written by a newer playlist-bot. Upgrade this one first.`);
  }
  const columns: Backup['columns'] = new Map();
  let rows = 0;
  let latestWrite = 0;
  let last: unknown;
  for await (const line of linesOf(path)) {
    last = parsed(line);
    const row = rowSchema.safeParse(last).data;
    if (!row) continue;
    rows++;
    latestWrite = Math.max(latestWrite, row.writtenAt ?? 0);
    const names = columns.get(row.table) ?? new Set();
    for (const name of Object.keys(row.values)) names.add(name);
    columns.set(row.table, names);
  }
  if (!z.object({ rows: z.literal(rows) }).safeParse(last).success)
    throw new Refusal(`${path} is damaged or cut short. Use another backup.`);
  return { path, id: header.id, rows, latestWrite, columns };
}

async function prepare(dump: Dump, { path, id, columns }: Backup, keyspace: string): Promise<void> {
  for (const [table, names] of columns) {
    const lacking = [...names].find((name) => !dump.has(table, name));
    if (lacking) {
      throw new Refusal(
        `${path} holds ${table}.${lacking}, which this schema lacks. Restore it with the playlist-bot that wrote it.`,
      );
    }
  }
  const occupied = await dump.firstTableWithRows();
  if (occupied) {
    throw new Refusal(
      `The keyspace ${keyspace} is not empty (${occupied} has rows), so nothing was restored. Set CASSANDRA_KEYSPACE to a new name.`,
    );
  }
  await dump.clearTombstones();
  await dump.markRestore(id);
}

/** Fills an empty keyspace. One that was cut short goes on when run again with the same file. */
export async function restoreBackup({ store, settings }: Deps, backup: Backup): Promise<void> {
  const dump = await Dump.of(store.db, settings.CASSANDRA_KEYSPACE);
  if ((await unfinishedRestore(store.db)) !== backup.id)
    await prepare(dump, backup, settings.CASSANDRA_KEYSPACE);
  const at = await store.db.clock.next(backup.latestWrite);
  let rows: DumpedRow[] = [];
  let bytes = 0;
  for await (const line of linesOf(backup.path)) {
    const row = parsed(line) as DumpedRow | null;
    if (row?.table) rows.push(row);
    bytes += line.length;
    if (bytes < BYTES_PER_LOAD) continue;
    await dump.load(rows, at);
    [rows, bytes] = [[], 0];
  }
  await dump.load(rows, at);
  await repairRestored(store);
  await dump.markRestore(null);
}
