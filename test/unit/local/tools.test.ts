import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { cached, cacheFolder } from '../../../src/local/cache.ts';
import { findJava } from '../../../src/local/java.ts';
import { fetchJars, findMaven } from '../../../src/local/maven.ts';
import { redisProgram } from '../../../src/local/redis.ts';
import { scratchFolder, writeScript } from './helpers.ts';

const ARTIFACT = { group: 'org.example', name: 'thing', version: '1' };
const javaIn = (home, version) =>
  writeScript(join(home, 'bin/java'), `echo 'openjdk version "${version}"' >&2`);

function onlyOnPath(name, body) {
  const path = writeScript(join(scratchFolder(), name), body);
  vi.stubEnv('PATH', dirname(path));
  return path;
}

function useEmptyCache() {
  vi.stubEnv('XDG_CACHE_HOME', scratchFolder());
}

afterEach(() => vi.unstubAllEnvs());

test('a fitting Java is found behind ones that are too new or broken', async () => {
  const [newest, broken, jvms] = [scratchFolder(), scratchFolder(), scratchFolder()];
  javaIn(newest, '25');
  writeScript(join(broken, 'java'), 'exit 1');
  const path = javaIn(join(jvms, 'jdk-17'), '17.0.15');
  expect(await findJava({ JAVA_HOME: newest, PATH: broken }, [jvms])).toEqual({ path, version: 17 });
});

test('a missing or unfit Java is refused with what was found and the remedy', async () => {
  const home = scratchFolder();
  javaIn(home, '1.8.0_402');
  await expect(findJava({}, [])).rejects.toThrow(/no Java was found.*apt install/);
  await expect(findJava({ JAVA_HOME: home }, [])).rejects.toThrow(
    /needs Java 17 or 11, but only Java 8 was found/,
  );
});

test('a missing Maven is refused with the remedy', async () => {
  await expect(findMaven({ PATH: scratchFolder() })).rejects.toThrow(/no `mvn` on PATH.*apt install/);
});

test("a failed download is refused with Maven's reason", async () => {
  onlyOnPath('mvn', 'echo "[ERROR] Could not transfer artifact"; exit 1');
  await expect(fetchJars(ARTIFACT, scratchFolder())).rejects.toThrow(/thing 1: .*Could not transfer.*proxy/s);
});

test('Ctrl-C ends a download', async () => {
  onlyOnPath('mvn', '/bin/sleep 600');
  await expect(fetchJars(ARTIFACT, scratchFolder(), AbortSignal.timeout(200))).rejects.toThrow(/aborted/);
});

test('a Valkey on PATH is preferred to a download', async () => {
  const path = onlyOnPath('valkey-server', '');
  expect(await redisProgram({})).toBe(path);
});

// Only on Linux can a variable move the cache away from the user's own.
const onLinux = test.runIf(process.platform === 'linux');

onLinux('fetches at once fill the cache once', async () => {
  useEmptyCache();
  const fill = vi.fn(async (draft) => writeFileSync(join(draft, 'a.jar'), ''));
  const folders = await Promise.all([cached('jars', fill), cached('jars', fill)]);
  expect(folders.map((folder) => readdirSync(folder))).toEqual([['a.jar'], ['a.jar']]);
  expect(fill).toHaveBeenCalledOnce();
});

onLinux('a fetch that failed or died half-way leaves nothing in the cache', async () => {
  useEmptyCache();
  mkdirSync(join(cacheFolder(), `draft-${spawnSync('true').pid}-abcdef`), { recursive: true });
  const failing = async (draft) => {
    writeFileSync(join(draft, 'half.jar'), '');
    throw new Error('cut off');
  };
  await expect(cached('jars', failing)).rejects.toThrow('cut off');
  expect(readdirSync(cacheFolder())).toEqual([]);
});
