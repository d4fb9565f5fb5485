import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { secondsOf } from './figures.ts';
import { run } from './rig.ts';
import type { Song } from './songs.ts';

const COLUMNS = 'track_id, genre, artist, track, track_length_in_seconds, music_file';
const TYPED_COLUMNS =
  'track_id uuid, genre text, artist text, track text, track_length_in_seconds int, music_file text';
const TRACK_KEYS = {
  track_by_id: 'track_id',
  track_by_artist: 'artist, track, track_id',
  track_by_genre: 'genre, artist, track, track_id',
};

const SCHEMA = [
  'DROP KEYSPACE IF EXISTS tutorial',
  "CREATE KEYSPACE tutorial WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}",
  'CREATE TABLE tutorial.artists_by_first_letter (first_letter text, artist text, PRIMARY KEY (first_letter, artist))',
  ...Object.entries(TRACK_KEYS).map(
    ([table, key]) => `CREATE TABLE tutorial.${table} (${TYPED_COLUMNS}, PRIMARY KEY (${key}))`,
  ),
];

/** Installs cqlsh. The function returned loads the tutorial's four tables afresh, and gives the seconds that its COPY commands took. */
export async function installTutorialLoader(
  folder: string,
  variables: Record<string, string>,
  songsPath: string,
  songs: Song[],
) {
  const venv = join(folder, 'venv');
  await run('python3', ['-m', 'venv', venv]);
  await run(join(venv, 'bin/pip'), ['install', '--quiet', 'cqlsh']);
  const artistsPath = join(folder, 'artists.csv');
  writeFileSync(
    artistsPath,
    [...new Set(songs.map(({ artist }) => `${[...artist][0]?.toUpperCase()}|${artist}\n`))].join(''),
  );

  const address = (variables.CASSANDRA_CONTACT_POINTS ?? '').split(':');
  const cqlsh = (statements: string[]) =>
    run(join(venv, 'bin/cqlsh'), ['--request-timeout=60', ...address, '-e', `${statements.join('; ')};`], {
      cwd: folder,
      env: { ...process.env, HOME: folder },
    });
  const copies = [
    `COPY tutorial.artists_by_first_letter (first_letter, artist) FROM '${artistsPath}' WITH DELIMITER = '|'`,
    ...Object.keys(TRACK_KEYS).map(
      (table) =>
        `COPY tutorial.${table} (${COLUMNS}) FROM '${songsPath}' WITH DELIMITER = '|' AND HEADER = true`,
    ),
  ];
  return async (): Promise<number> => {
    await cqlsh(SCHEMA);
    return secondsOf(async () => {
      // cqlsh exits with an error after a write that timed out, even if its retry went through.
      const { stdout } = await cqlsh(copies).catch((failure: { stdout: string; stderr: string }) => {
        console.error(`This round of cqlsh was slowed or cut short:\n${failure.stderr}`);
        return failure;
      });
      if (stdout.split(`${songs.length} rows imported`).length !== 4)
        throw new Error(`cqlsh did not load every row:\n${stdout}`);
    });
  };
}
