import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../../src/support/package.ts';
import { scratchFolder, writeScript } from './helpers.ts';

const lockOf = (version, more = {}) => ({ packages: { 'node_modules/thing': { version }, ...more } });

/** A tiny checkout that is installed and built, whose npm and build only say that they ran. */
function checkout() {
  const root = scratchFolder();
  const write = (path, content) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), typeof content === 'string' ? content : JSON.stringify(content));
  };
  const manifest = { type: 'module', engines: { node: '>=20.9' }, bin: { 'playlist-bot': 'dist/main.js' } };
  write('package.json', manifest);
  write('package-lock.json', lockOf('1.0.0', { '': {}, 'node_modules/other-system': { optional: true } }));
  write('node_modules/.package-lock.json', lockOf('1.0.0'));
  write('node_modules/thing/package.json', {});
  write('scripts/build.js', 'console.log("ran build")');
  write('src/main.ts', '');
  write('dist/main.js', '');
  cpSync(packagePath('scripts/ready.js'), join(root, 'scripts/ready.js'));
  writeScript(join(root, 'bin/npm'), 'echo "ran npm $*"');
  const env = { PATH: join(root, 'bin') };
  const run = () => spawnSync(process.execPath, [join(root, 'scripts/ready.js')], { env, encoding: 'utf8' });
  return { manifest, write, run, remove: (path) => rmSync(join(root, path), { recursive: true }) };
}

test('a ready checkout is left alone', () => {
  expect(checkout().run()).toMatchObject({ status: 0, stdout: '', stderr: '' });
});

test.each([
  ['nothing is installed', ({ remove }) => remove('node_modules')],
  ['a package was deleted', ({ remove }) => remove('node_modules/thing')],
  ['the lock names another version', ({ write }) => write('package-lock.json', lockOf('2.0.0'))],
])('packages are installed, dev ones too, when %s', (_, change) => {
  const project = checkout();
  change(project);
  expect(project.run().stderr).toContain('ran npm ci --include=dev');
});

test.each([
  ['there is no build', ({ remove }) => remove('dist')],
  ['a source changed', ({ write }) => write('src/main.ts', 'new')],
  ['a source was deleted', ({ remove }) => remove('src/main.ts')],
])('only the build runs when %s', (_, change) => {
  const project = checkout();
  expect(project.run().stderr).toBe('');
  change(project);
  expect(project.run()).toMatchObject({ stdout: '', stderr: 'Building…\nran build\n' });
});

test('a Node that is too old is refused', () => {
  const { manifest, write, run } = checkout();
  write('package.json', { ...manifest, engines: { node: '>=100.1' } });
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining('needs Node 100.1 or later') });
});
