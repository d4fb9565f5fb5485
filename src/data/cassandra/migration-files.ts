import { hash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../support/package.ts';

export interface Migration {
  name: string;
  checksum: string;
  statements: string[];
}

/** The numbered files of `cql/`, in order. */
export function readMigrations(folder = packagePath('cql')): Migration[] {
  return readdirSync(folder)
    .filter((name) => /^\d+_.+\.cql$/.test(name))
    .sort()
    .map((name) => {
      // Git may check the file out with either line end.
      const text = readFileSync(join(folder, name), 'utf8').replaceAll('\r\n', '\n');
      const statements = text
        .replace(/^\s*--.*$/gm, '')
        .split(/;\s*$/m)
        .map((cql) => cql.trim())
        .filter(Boolean);
      return { name, checksum: hash('sha256', text), statements };
    });
}
