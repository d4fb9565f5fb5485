// Makes a checkout ready to run: installs npm's packages and builds dist/, each only when needed.
// It runs before anything is installed, on any Node, so it uses only what old versions have too.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const BUILD_INPUTS = ['src', 'tsconfig.json', 'package-lock.json', 'scripts/build.js'];

function fail(message) {
  console.error(message);
  process.exit(1);
}

function readJson(path) {
  try {
    return JSON.parse(readFileSync(join(root, path), 'utf8'));
  } catch {
    return null;
  }
}

/** Standard output belongs to the script that comes next, so the child's goes to standard error. */
function run(command, args, shell = false) {
  return spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], shell }).status === 0;
}

function checkNode() {
  const needed = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(needed, 'en', { numeric: true }) < 0) {
    fail(
      `playlist-bot needs Node ${needed} or later, but this is ${process.version}. See https://nodejs.org`,
    );
  }
}

/** Compares the lock with npm's own record of what it installed, which it writes last. */
function packagesAreCurrent() {
  const lock = readJson('package-lock.json');
  if (!lock) fail('package-lock.json is missing or damaged. Restore it: git checkout package-lock.json');
  const installed = readJson('node_modules/.package-lock.json');
  if (!installed) return false;
  return Object.entries(lock.packages).every(([path, wanted]) => {
    if (path === '') return true;
    const found = installed.packages[path];
    // Optional packages are mostly those for other systems.
    if (!found) return Boolean(wanted.optional);
    return found.version === wanted.version && existsSync(join(root, path, 'package.json'));
  });
}

function install() {
  console.error("Installing npm's packages…");
  // The build and the tests need the dev packages, even under NODE_ENV=production.
  const args = ['ci', '--include=dev', '--no-audit', '--no-fund'];
  if (!run('npm', args, process.platform === 'win32')) {
    fail("npm's packages could not be installed. Mend what npm says above, then try again.");
  }
}

/** The path and everything under it. */
function walk(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return [];
  const children = stats.isDirectory() ? readdirSync(path) : [];
  return [stats, ...children.flatMap((name) => walk(join(path, name)))];
}

/** Folders count as inputs, since deleting a file changes only its folder. Every build rewrites every output. */
function buildIsCurrent() {
  if (!existsSync(join(root, readJson('package.json').bin['playlist-bot']))) return false;
  const inputs = BUILD_INPUTS.flatMap((path) => walk(join(root, path)));
  const changed = Math.max(...inputs.map((input) => input.mtimeMs));
  return walk(join(root, 'dist')).every((output) => output.isDirectory() || output.mtimeMs >= changed);
}

function build() {
  console.error('Building…');
  if (!run(process.execPath, ['scripts/build.js'])) process.exit(1);
}

checkNode();
if (!packagesAreCurrent()) install();
if (!buildIsCurrent()) build();
