// Installs the program as a user would, from a tarball and from a git URL, and tries each outside the checkout.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { cleanEnvironment } from './clean-environment.js';

const LIMIT_MS = 10 * 60_000;
const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'playlist-bot-package-')));
const inherited = Object.entries(cleanEnvironment()).filter(([name]) => !name.startsWith('GIT_'));
const env = { ...Object.fromEntries(inherited), PLAYGROUND_PORT: '0' };

async function run(cwd, command, args, variables = {}) {
  const options = { cwd, env: { ...env, ...variables }, timeout: LIMIT_MS };
  return (await promisify(execFile)(command, args, options)).stdout;
}

const npmInstall = (cwd, ...args) =>
  run(cwd, 'npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', '--prefix', cwd, ...args]);

function folder(name) {
  fs.mkdirSync(join(scratch, name));
  return join(scratch, name);
}

async function fromTarball() {
  const cwd = folder('tarball');
  await run(root, 'npm', ['pack', '--pack-destination', cwd]);
  await npmInstall(cwd, '--global', `./${fs.readdirSync(cwd)[0]}`);
  return {
    cwd,
    program: join(cwd, 'bin/playlist-bot'),
    installed: join(cwd, 'lib/node_modules/playlist-bot'),
  };
}

/** The repository is a copy of the working tree, so that changes not yet committed are checked too. */
async function fromGit() {
  const repository = folder('repository');
  const listed = await run(root, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const path of listed.split('\0').filter((name) => name && fs.existsSync(join(root, name))))
    fs.cpSync(join(root, path), join(repository, path));
  const author = ['-c', 'user.name=check', '-c', 'user.email=check@example.invalid'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '--message', 'Check']])
    await run(repository, 'git', args);
  const cwd = folder('git');
  await npmInstall(cwd, `git+${pathToFileURL(repository)}`);
  const modules = join(cwd, 'node_modules');
  return { cwd, program: join(modules, '.bin/playlist-bot'), installed: join(modules, 'playlist-bot') };
}

function checkContents(installed) {
  const files = fs
    .readdirSync(installed, { recursive: true })
    .filter((path) => !path.startsWith('node_modules'));
  const migrations = fs.readdirSync(join(root, 'cql')).map((name) => `cql/${name}`);
  for (const needed of [...migrations, 'data/sample-catalog.csv', 'docs/privacy.md', 'LICENSE'])
    assert(files.includes(needed), `The package lacks ${needed}.`);
  const surplus = files.filter((path) => /^(test|bench|src|\.env)(\/|$)|\.test\./.test(path));
  assert.deepEqual(surplus, [], 'The package holds files that it should not.');
}

async function addressFrom(child) {
  for await (const line of createInterface({ input: child.stdout })) {
    const [url] = /http:\/\/\S+/.exec(line) ?? [];
    if (url) return url;
  }
  throw new Error("playlist-bot ended without printing the playground's address.");
}

async function checkPage(url) {
  const page = await (await fetch(url)).text();
  const assets = [...page.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, path]) => new URL(path, url));
  assert(
    assets.some(({ pathname }) => pathname.endsWith('.js')),
    `${url} has no script: ${page}`,
  );
  for (const asset of assets) assert.equal((await fetch(asset)).status, 200, `${asset} is not served.`);
  const deed = { kind: 'run', command: 'artists', values: { letter: 'A' } };
  const body = JSON.stringify({ memberId: '', place: 'server', deed });
  assert.match(await (await fetch(`${url}/chat/deeds`, { method: 'POST', body })).text(), /ABBA/);
}

async function checkProgram({ cwd, program }) {
  const home = { PLAYLIST_HOME: join(cwd, 'home') };
  const stdio = ['ignore', 'pipe', 'inherit'];
  const child = spawn(program, [], { cwd, env: { ...env, ...home }, stdio, timeout: LIMIT_MS });
  const exited = once(child, 'exit');
  try {
    await checkPage(await addressFrom(child));
    fs.writeFileSync(join(cwd, 'songs.csv'), 'artist,track\nThe Owls,Dawn\nThe Owls,Dusk\n');
    const counts = await run(cwd, program, ['import', 'songs.csv', '--guild', '1', '--json'], home);
    assert.equal(JSON.parse(counts).added, 2);
  } finally {
    child.kill('SIGINT');
    await exited;
  }
  assert.equal(child.exitCode, 0, 'Ctrl-C did not end it cleanly.');
}

async function check(source, install) {
  const installation = await install();
  checkContents(installation.installed);
  await checkProgram(installation);
  console.log(`ok    From ${source}, it serves the playground and imports a file.`);
}

const results = await Promise.allSettled([check('a tarball', fromTarball), check('a git URL', fromGit)]);
fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
for (const { reason } of results.filter(({ status }) => status === 'rejected')) {
  console.error(reason);
  process.exitCode = 1;
}
