import { stringify } from 'csv-stringify/sync';
import { expect } from 'vitest';
import { statement } from '../../src/data/cassandra/statement.ts';
import { ALL_BUCKETS, TRACK_COLUMNS, trackFromRow } from '../../src/data/catalog/track-rows.ts';
import { artistIdOf, genreIdOf } from '../../src/music/ids.ts';
import { filingsOf, fold, genreKey, naturalKey } from '../../src/music/names.ts';
import { albumOf, yearOf } from '../../src/music/tracks/album.ts';
import { artistsOf } from '../../src/music/tracks/credits.ts';
import { append } from '../../src/support/lists.ts';

/** Matches a reply that the worker has made its last edit to. */
export const ENDED =
  /: done\.|: failed\.|: cancelled\.|importing would give|Which columns\?|is cleared|Undone/;

/** A CSV attachment. A row is `[artist, title, genre, seconds]` unless the header says otherwise. */
export const csvFile = (rows, header = ['artist', 'track', 'genre', 'track_length_in_seconds']) => ({
  name: 'tracks.csv',
  data: stringify([header, ...rows.map((row) => header.map((_, index) => row[index] ?? ''))]),
});

/** Made-up rows, by a tenth as many artists. */
export const manyRows = (count, { genre = (_n) => 'Rock', from = 0 } = {}) =>
  Array.from({ length: count }, (_, index) => [
    `Artist ${Math.floor((from + index) / 10)}`,
    `Song ${from + index}`,
    genre(from + index),
    100 + ((from + index) % 200),
  ]);

export async function importFile(admin, file, options = {}, timeout = 45_000) {
  return (await admin.run('catalog import', { file, ...options })).until(ENDED, { timeout });
}

/** A new server with these rows in its catalogue, its admin, and two members. */
export async function serverWith({ discord }, rows = []) {
  const guild = discord.guild();
  const admin = guild.member({ admin: true, name: 'Admin' });
  if (rows.length > 0) expect((await importFile(admin, csvFile(rows))).text).toContain(': done.');
  return { guild, admin, ann: guild.member({ name: 'Ann' }), bob: guild.member({ name: 'Bob' }) };
}

const sorted = (items) => items.map((item) => JSON.stringify(item)).sort();

function tally(keys) {
  const counts = new Map();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...counts];
}

/** Quicker than `toEqual` on a large table, and it shows only what differs. */
function expectSameRows(what, actual, expected) {
  const [found, wanted] = [sorted(actual), sorted(expected)];
  const [foundSet, wantedSet] = [new Set(found), new Set(wanted)];
  const difference = {
    missing: wanted.filter((row) => !foundSet.has(row)).slice(0, 5),
    surplus: found.filter((row) => !wantedSet.has(row)).slice(0, 5),
  };
  expect({ ...difference, rows: found.length }, what).toEqual({
    missing: [],
    surplus: [],
    rows: wanted.length,
  });
}

/** Returns the number of albums. */
async function expectAlbums(rowsOf, tracks) {
  const byAlbum = new Map();
  for (const track of tracks) if (track.album) append(byAlbum, albumOf(track).id, track);
  expectSameRows(
    'track_by_album',
    (await rowsOf('track_by_album', 'bucket', `album_id, ${TRACK_COLUMNS}`)).map((row) => [
      row.album_id,
      trackFromRow(row),
    ]),
    [...byAlbum].flatMap(([id, onIt]) => onIt.map((track) => [id, track])),
  );
  expectSameRows(
    'albums_by_artist',
    (await rowsOf('albums_by_artist', 'bucket', 'artist_id, album_id, listing')).map((row) => {
      const album = JSON.parse(row.listing);
      return [row.artist_id, row.album_id, album.tracks, album.timed, album.seconds, yearOf(album) ?? 0];
    }),
    [...byAlbum].flatMap(([id, onIt]) => {
      const lengths = onIt.flatMap(({ seconds }) => seconds ?? []);
      const year = Math.max(...onIt.map((track) => track.year ?? 0));
      const totals = [onIt.length, lengths.length, lengths.reduce((a, b) => a + b, 0), year];
      return ['*', ...albumOf(onIt[0]).artists.map(artistIdOf)].map((artist) => [artist, id, ...totals]);
    }),
  );
  return byAlbum.size;
}

/**
 * Compares every catalogue table with `track_by_id`, and the totals with a count. Returns the tracks by title.
 * It finds the partitions by asking Cassandra, so rows under a forgotten genre or letter are seen too.
 */
export async function expectConsistent({ db, catalogs }, guildId) {
  const { catalog, pending } = await catalogs.state(guildId);
  const { catalogId } = catalog;
  expect(pending).toBeNull();
  const rowsOf = async (table, key, columns) => {
    const rows = [];
    const partitions =
      key === 'bucket'
        ? ALL_BUCKETS.map((bucket) => ({ catalog_id: catalogId, bucket }))
        : await db.rows(statement(`SELECT DISTINCT catalog_id${key ? `, ${key}` : ''} FROM ${table}`));
    for (const partition of partitions.filter(
      (found) => catalogId && String(found.catalog_id) === catalogId,
    )) {
      const select = `SELECT ${columns} FROM ${table} WHERE catalog_id = ?${key ? ` AND ${key} = ?` : ''}`;
      rows.push(await db.rows(statement(select, catalogId, ...(key ? [partition[key]] : []))));
    }
    return rows.flat();
  };
  const tracks = (await rowsOf('track_by_id', 'bucket', TRACK_COLUMNS)).map(trackFromRow);
  const genresOf = (track) => [
    ...new Set((track.genres.length > 0 ? track.genres : ['No genre']).map(genreKey)),
  ];
  const sortKey = (name) => naturalKey(name).slice(0, 500);
  const artists = tally(tracks.flatMap(artistsOf).map(fold));
  const genres = tally(tracks.flatMap(genresOf));
  const filedUnder = (track) => {
    const [ids, credit] = [artistsOf(track).map(artistIdOf), artistIdOf(track.artist)];
    return ids.includes(credit) ? ids : [...ids, `=${credit}`];
  };

  expectSameRows(
    'track_by_artist',
    (await rowsOf('track_by_artist', 'bucket', `artist_id, title_key, ${TRACK_COLUMNS}`)).map((row) => [
      row.artist_id,
      row.title_key,
      trackFromRow(row),
    ]),
    tracks.flatMap((track) => filedUnder(track).map((id) => [id, sortKey(track.title), track])),
  );
  expectSameRows(
    'track_by_genre',
    (await rowsOf('track_by_genre', 'genre_id', `genre_id, artist_key, title_key, ${TRACK_COLUMNS}`)).map(
      (row) => [row.genre_id, row.artist_key, row.title_key, trackFromRow(row)],
    ),
    tracks.flatMap((track) =>
      genresOf(track).map((key) => [genreIdOf(key), sortKey(track.artist), sortKey(track.title), track]),
    ),
  );
  const albums = await expectAlbums(rowsOf, tracks);
  expectSameRows(
    'artists_by_first_letter',
    (await rowsOf('artists_by_first_letter', 'first_letter', 'first_letter, artist, track_count')).map(
      (row) => [row.first_letter, fold(row.artist), row.track_count],
    ),
    artists.flatMap(([artist, count]) => filingsOf(artist).map(({ letter }) => [letter, artist, count])),
  );
  expectSameRows(
    'first_letters',
    (await rowsOf('first_letters', null, 'first_letter, artist_count')).map((row) => [
      row.first_letter,
      row.artist_count,
    ]),
    tally(artists.flatMap(([artist]) => filingsOf(artist).map(({ letter }) => letter))),
  );
  expectSameRows(
    'genres',
    (await rowsOf('genres', null, 'genre, track_count')).map((row) => [genreKey(row.genre), row.track_count]),
    genres,
  );
  expect(catalog).toMatchObject({
    tracks: tracks.length,
    artists: artists.length,
    albums,
    genres: genres.length,
  });
  return tracks.sort((a, b) => (`${a.title} ${a.id}` < `${b.title} ${b.id}` ? -1 : 1));
}
