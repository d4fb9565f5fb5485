import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { cached } from './cache.ts';
import { configFiles, javaArguments } from './cassandra-config.ts';
import { findJava } from './java.ts';
import { killStaleProcess, launch, type RunningService, type StartOptions } from './launch.ts';
import { fetchJars } from './maven.ts';
import { claimPort, LOOPBACK } from './ports.ts';

export const CASSANDRA_VERSION = '5.0.9';
/** What Cassandra's SimpleSnitch calls its only data centre. */
export const DATACENTER = 'datacenter1';

export interface CassandraOptions extends StartOptions {
  folder: string;
  /** 127.0.0.1 by default. */
  address?: string;
  /** For clients. By default the folder's last port, or any free one. */
  port?: number | undefined;
  /** For the other nodes, and chosen like `port`. */
  storagePort?: number;
  /** `address` or `address:storagePort` of each seed; by default this node alone. */
  seeds?: string[];
  /** 1024 by default. */
  heapMb?: number;
  /** Settings of cassandra.yaml, which win over the defaults. */
  yaml?: Record<string, unknown>;
  /** More arguments for the JVM, which win over the defaults. */
  jvmArgs?: string[];
}

function fetchCassandra({ onProgress, signal }: StartOptions): Promise<string> {
  const artifact = { group: 'org.apache.cassandra', name: 'cassandra-all', version: CASSANDRA_VERSION };
  const fill = (draft: string) => {
    onProgress?.(`Fetching Cassandra ${CASSANDRA_VERSION} with Maven (67 MB, only this once)…`);
    return fetchJars(artifact, draft, signal);
  };
  return cached(`cassandra-${CASSANDRA_VERSION}`, fill, signal);
}

/** Starts one Cassandra node that keeps everything in `folder`. */
export async function startCassandra(options: CassandraOptions): Promise<RunningService> {
  const name = 'Cassandra';
  const { address = LOOPBACK, seeds = [address], heapMb = 1024, yaml = {}, jvmArgs = [] } = options;
  const folder = resolve(options.folder);
  const java = await findJava();
  const jars = await fetchCassandra(options);
  await killStaleProcess(folder, name);
  const claim = (use: string, demanded?: number) => claimPort({ folder, use, host: address, demanded });
  const port = await claim(name, options.port);
  const storagePort = await claim(`${name}'s gossip`, options.storagePort);
  const node = { folder, address, port, storagePort, seeds, heapMb };

  await rm(join(folder, 'tmp'), { recursive: true, force: true });
  await mkdir(join(folder, 'tmp'));
  for (const [file, text] of Object.entries(configFiles(node, yaml)))
    await writeFile(join(folder, file), text);

  options.onProgress?.('Starting Cassandra, which takes a few seconds…');
  return launch(
    {
      name,
      command: java.path,
      args: javaArguments(node, jars, jvmArgs),
      folder,
      // Under any other locale, Java may fail to open a path with an accent in it.
      env: process.platform === 'linux' ? { LC_ALL: 'C.UTF-8' } : {},
      port,
      ready: 'Startup complete',
      remedy: 'Check that 2 GB of memory and some disk space are free, then try again.',
    },
    options,
  );
}
