import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import which from 'which';
import { Refusal } from '../support/errors.ts';
import { INSTALL_JAVA_AND_MAVEN } from './java.ts';
import { spawnGuarded } from './processes.ts';

const COPY_DEPENDENCIES = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies';

export interface Artifact {
  group: string;
  name: string;
  version: string;
}

/** The path of the user's Maven, whose mirrors and proxies then apply. */
export async function findMaven(env = process.env): Promise<string> {
  const path = await which('mvn', { nothrow: true, path: env.PATH || '/usr/bin' });
  if (path) return path;
  throw new Refusal(
    'Maven is needed once, to fetch the local Cassandra and Redis, but there is no `mvn` on PATH. ' +
      `Install it (${INSTALL_JAVA_AND_MAVEN}), ` +
      'or set CASSANDRA_CONTACT_POINTS and REDIS_URL to use services of your own.',
  );
}

const pomFor = ({ group, name, version }: Artifact) => `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>playlist-bot</groupId>
  <artifactId>fetch</artifactId>
  <version>1</version>
  <dependencies>
    <dependency><groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version></dependency>
  </dependencies>
</project>
`;

/** Puts the artifact's jar, and those that it needs, into `folder`. */
export async function fetchJars(artifact: Artifact, folder: string, signal?: AbortSignal): Promise<void> {
  const command = await findMaven();
  const log = join(folder, 'maven.log');
  await writeFile(join(folder, 'pom.xml'), pomFor(artifact));
  // -U: otherwise Maven remembers a failed download for a day.
  const args = ['-B', '-q', '-U', COPY_DEPENDENCIES, '-DincludeScope=runtime', '-DoutputDirectory=.'];
  const maven = await spawnGuarded({ command, args, folder }, log);
  const abandon = () => maven.signal('SIGKILL');
  if (signal?.aborted) abandon();
  signal?.addEventListener('abort', abandon);
  const ending = await maven.ended;
  signal?.removeEventListener('abort', abandon);
  signal?.throwIfAborted();
  if (ending === 'exit code 0') return;
  const lines = stripVTControlCharacters(await readFile(log, 'utf8')).split('\n');
  const reason = lines.find((line) => line.startsWith('[ERROR]')) ?? lines.find((line) => line.trim());
  throw new Refusal(
    `Maven could not fetch ${artifact.name} ${artifact.version}: ${reason?.slice(0, 600) ?? ending}\n` +
      'Check that `mvn --version` works, your connection, and any mirror or proxy in ~/.m2/settings.xml; then try again.',
  );
}
