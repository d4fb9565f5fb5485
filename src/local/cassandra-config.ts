import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

export interface Node {
  folder: string;
  address: string;
  port: number;
  storagePort: number;
  seeds: string[];
  heapMb: number;
}

const OPENED_PACKAGES = {
  'java.base': [
    ...['jdk.internal.misc', 'jdk.internal.ref', 'jdk.internal.loader', 'sun.nio.ch', 'java.io', 'java.nio'],
    ...['java.net', 'java.math', 'java.lang', 'java.lang.reflect', 'java.util', 'java.util.concurrent'],
    'java.util.concurrent.atomic',
  ],
  'java.management': ['com.sun.jmx.remote.security'],
  'java.rmi': ['sun.rmi.registry', 'sun.rmi.server'],
  'jdk.management': ['com.sun.management.internal'],
};

/** Warnings and errors only, and the daemon's own lines, one of which says that it is ready. */
const LOGBACK = `<configuration>
  <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
    <encoder><pattern>%date{ISO8601} %level %logger{0}: %msg%n</pattern></encoder>
  </appender>
  <logger name="org.apache.cassandra.service.CassandraDaemon" level="INFO"/>
  <root level="WARN"><appender-ref ref="out"/></root>
</configuration>
`;

/** The files that a node's folder needs, by name. Limits on queries and batches stay Cassandra's own. */
export function configFiles(node: Node, overrides: object): Record<string, string> {
  const settings = {
    cluster_name: 'playlist-bot',
    num_tokens: 1,
    partitioner: 'org.apache.cassandra.dht.Murmur3Partitioner',
    endpoint_snitch: 'SimpleSnitch',
    seed_provider: [
      {
        class_name: 'org.apache.cassandra.locator.SimpleSeedProvider',
        parameters: [{ seeds: node.seeds.join(',') }],
      },
    ],
    listen_address: node.address,
    rpc_address: node.address,
    storage_port: node.storagePort,
    native_transport_port: node.port,
    start_native_transport: true,
    auto_bootstrap: false,
    auto_snapshot: false,
    // The default, periodic, loses acknowledged writes when the only node is killed.
    commitlog_sync: 'batch',
    // Bounds what a start after a crash has to replay.
    commitlog_total_space: '512MiB',
    // On the heap, an import fills the memtables so often that flushes and compactions take a third of its time.
    memtable_allocation_type: 'offheap_objects',
    memtable_offheap_space: '384MiB',
    // An import's batches are large on purpose, and each would log a warning.
    batch_size_warn_threshold: '50KiB',
    ...overrides,
  };
  // JSON is YAML too.
  return { 'cassandra.yaml': JSON.stringify(settings, null, 2), 'logback.xml': LOGBACK };
}

/** JMX stays off, since no port is named for it. */
export function javaArguments(node: Node, jars: string, extra: string[]): string[] {
  const url = (name: string) => pathToFileURL(join(node.folder, name)).href;
  const agent = readdirSync(jars).find((name) => name.startsWith('jamm-')) ?? 'jamm.jar';
  const properties = {
    'cassandra-foreground': 'yes',
    'cassandra.config': url('cassandra.yaml'),
    'cassandra.storagedir': node.folder,
    'cassandra.triggers_dir': node.folder,
    'cassandra.skip_wait_for_gossip_to_settle': 0,
    'cassandra.ring_delay_ms': 1000,
    'cassandra.shutdown_announce_in_ms': 0,
    'cassandra.superuser_setup_delay_ms': 0,
    'logback.configurationFile': url('logback.xml'),
    // Native libraries are unpacked here, where those that a crash leaves are cleared by the next start.
    'java.io.tmpdir': join(node.folder, 'tmp'),
  };
  return [
    `-Xms${node.heapMb}m`,
    `-Xmx${node.heapMb}m`,
    '-XX:+UseParallelGC',
    '-XX:+ExitOnOutOfMemoryError',
    '-XX:-UsePerfData',
    `-javaagent:${join(jars, agent)}`,
    ...Object.entries(OPENED_PACKAGES).flatMap(([module, packages]) =>
      packages.map((name) => `--add-opens=${module}/${name}=ALL-UNNAMED`),
    ),
    ...Object.entries(properties).map(([name, value]) => `-D${name}=${value}`),
    ...extra,
    '-cp',
    join(jars, '*'),
    'org.apache.cassandra.service.CassandraDaemon',
  ];
}
