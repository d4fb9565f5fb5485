import { readFileSync, renameSync, writeFileSync } from 'node:fs';

/** Reads a small JSON file that `writeRecord` wrote; null if it is missing or damaged. */
export function readRecord<T extends object>(path: string): T | null {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as T;
  } catch {
    return null;
  }
}

/** Replaces the file in one step, so that a reader never sees half of it. */
export function writeRecord(path: string, record: object): void {
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, JSON.stringify(record), { mode: 0o600 });
  renameSync(draft, path);
}
