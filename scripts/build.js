// Builds dist/ in a scratch folder, then swaps it in file by file, so that a running bot never finds it missing.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');
const PROGRAM = join('cli', 'main.js');
const IN_TRANSIT = '.partial';

function findCompiler() {
  try {
    return createRequire(import.meta.url).resolve('typescript/package.json');
  } catch {
    // npm leaves a git checkout without its packages when it prepares one for a global install.
    throw new Error(
      process.env.npm_config_global === 'true'
        ? 'npm cannot build a git URL while it installs globally. Run: npm install --global "./$(npm pack --silent URL)"'
        : "npm's packages are missing. Run: npm ci --include=dev",
    );
  }
}

function compile(folder) {
  const manifest = findCompiler();
  const tsc = join(dirname(manifest), JSON.parse(fs.readFileSync(manifest, 'utf8')).bin.tsc);
  // Standard output belongs to whoever called the build, so the compiler's goes to standard error.
  const { status } = spawnSync(process.execPath, [tsc, '-p', root, '--noCheck', '--outDir', folder], {
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) throw new Error('TypeScript could not compile src/.');
}

async function bundlePage(folder) {
  const { build } = await import('esbuild');
  await build({
    absWorkingDir: join(root, 'src/playground/page'),
    entryPoints: ['index.html', 'icon.svg', 'main.tsx'],
    loader: { '.html': 'copy', '.svg': 'copy' },
    outdir: join(folder, 'playground/page'),
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    logLevel: 'warning',
  });
}

const entriesOf = (folder) => fs.readdirSync(folder, { recursive: true });

function install(folder) {
  const built = new Set(entriesOf(folder));
  for (const name of built) {
    if (fs.statSync(join(folder, name)).isDirectory()) continue;
    const target = join(dist, name);
    const copy = `${target}.${process.pid}${IN_TRANSIT}`;
    fs.mkdirSync(dirname(target), { recursive: true });
    fs.copyFileSync(join(folder, name), copy);
    if (name === PROGRAM) fs.chmodSync(copy, 0o755);
    fs.renameSync(copy, target);
  }
  const stale = entriesOf(dist).filter((name) => !built.has(name) && !name.endsWith(IN_TRANSIT));
  for (const name of stale) fs.rmSync(join(dist, name), { recursive: true, force: true });
}

const scratch = fs.mkdtempSync(join(tmpdir(), 'playlist-bot-build-'));
try {
  compile(scratch);
  await bundlePage(scratch);
  install(scratch);
} catch (error) {
  console.error(`The build failed: ${error.message}`);
  process.exitCode = 1;
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
