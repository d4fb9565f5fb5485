import { execFile } from 'node:child_process';
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { Refusal } from '../support/errors.ts';

/** The versions that Cassandra 5.0 supports. */
const FITTING_VERSIONS = [17, 11];

export const INSTALL_JAVA_AND_MAVEN =
  '`sudo apt install openjdk-17-jre-headless maven` on Debian or Ubuntu, `brew install openjdk@17 maven` on macOS';

export interface Java {
  path: string;
  /** The major version, such as 17. */
  version: number;
}

/** Folders in which package managers and installers put one JVM per subfolder. */
const usualFolders = (): string[] => [
  '/usr/lib/jvm',
  '/usr/lib64/jvm',
  '/usr/java',
  '/opt/java',
  '/Library/Java/JavaVirtualMachines',
  '/opt/homebrew/opt',
  '/usr/local/opt',
  '/home/linuxbrew/.linuxbrew/opt',
  ...[
    'Library/Java/JavaVirtualMachines',
    '.sdkman/candidates/java',
    '.jdks',
    '.asdf/installs/java',
    '.local/share/mise/installs/java',
  ].map((folder) => join(homedir(), folder)),
];

function subfolders(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

function installedJavas(env: NodeJS.ProcessEnv, folders: string[]): Set<string> {
  const programFolders = [
    ...(env.JAVA_HOME ? [join(env.JAVA_HOME, 'bin')] : []),
    ...(env.PATH?.split(delimiter).filter(Boolean) ?? []),
    ...folders.flatMap(subfolders).flatMap((home) => [join(home, 'bin'), join(home, 'Contents/Home/bin')]),
  ];
  const programs = programFolders.map((folder) => join(folder, 'java')).filter((path) => existsSync(path));
  // A version manager's shim acts on the name that it is called by, so links are followed only to spot repeats.
  const targets = programs.map((path) => realpathSync(path));
  return new Set(programs.filter((path, index) => targets.indexOf(realpathSync(path)) === index));
}

async function versionOf(path: string): Promise<number | null> {
  const answer = await promisify(execFile)(path, ['-version'], { timeout: 30_000 }).catch(() => null);
  const major = answer?.stderr.match(/version "(?:1\.)?(\d+)/)?.[1];
  return major ? Number(major) : null;
}

/** The first JVM that can run Cassandra: in JAVA_HOME, on PATH, or in the usual folders. */
export async function findJava(env = process.env, folders = usualFolders()): Promise<Java> {
  const unfit = new Set<number>();
  for (const path of installedJavas(env, folders)) {
    const version = await versionOf(path);
    if (version === null) continue;
    if (FITTING_VERSIONS.includes(version)) return { path, version };
    unfit.add(version);
  }
  const found = unfit.size > 0 ? `only Java ${[...unfit].join(' and ')} was found` : 'no Java was found';
  throw new Refusal(
    `The local Cassandra needs Java ${FITTING_VERSIONS.join(' or ')}, but ${found}. ` +
      `Install it (${INSTALL_JAVA_AND_MAVEN}), point JAVA_HOME at it, ` +
      'or set CASSANDRA_CONTACT_POINTS to use a Cassandra of your own.',
  );
}
