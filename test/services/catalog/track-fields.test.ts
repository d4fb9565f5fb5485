import fc from 'fast-check';
import { expect, it } from 'vitest';
import { tablesOf } from '../../../src/data/cassandra/schema.ts';
import { statement } from '../../../src/data/cassandra/statement.ts';
import { detailsBytes } from '../../../src/data/catalog/track-rows.ts';
import { timeUuidOf } from '../../../src/music/ids.ts';
import { TRACK_FIELDS } from '../../../src/music/tracks/track-fields.ts';
import { useApp } from '../../support/app.ts';

const app = useApp();
const text = fc.string({ unit: 'grapheme' });
const KINDS = {
  name: { type: 'text', values: text },
  text: { type: 'text', values: fc.option(text) },
  number: { type: 'int', values: fc.option(fc.nat()) },
  list: { type: 'frozen<list<text>>', values: fc.array(text) },
};
const declared = TRACK_FIELDS.map(({ column, kind }) => [column, KINDS[kind].type]);

it('has each field in the type track_details, in the order of their declaration', async () => {
  const { field_names: names, field_types: types } = await app.store.db.first(
    statement(
      "SELECT field_names, field_types FROM system_schema.types WHERE keyspace_name = ? AND type_name = 'track_details'",
      app.settings.CASSANDRA_KEYSPACE,
    ),
  );
  expect(names.map((name, index) => [name, types[index]])).toEqual(declared);
});

it('has each field as a column of playlist_tracks', async () => {
  const columns = (await tablesOf(app.store.db, app.settings.CASSANDRA_KEYSPACE)).get('playlist_tracks');
  expect(columns.map(({ name, type }) => [name, type])).toEqual(expect.arrayContaining(declared));
});

it("encodes a track's details to the same bytes as the driver, but for the nulls at the end", async () => {
  const { client } = app.store.db;
  const table = await client.metadata.getTable(app.settings.CASSANDRA_KEYSPACE, 'track_by_id');
  const encoder = client.controlConnection.getEncoder();
  const tracks = fc.record(
    Object.fromEntries(TRACK_FIELDS.map(({ name, kind }) => [name, KINDS[kind].values])),
  );
  fc.assert(
    fc.property(tracks, (track) => {
      const details = Object.fromEntries(TRACK_FIELDS.map(({ name, column }) => [column, track[name]]));
      const expected = encoder.encode(details, table.columnsByName.details.type);
      expect(
        detailsBytes(track)
          .toString('hex')
          .padEnd(expected.length * 2, 'f'),
      ).toBe(expected.toString('hex'));
    }),
    { seed: 11, numRuns: 500 },
  );
});

it('reads a field as unknown from an undo record or a plan that was stored before the field existed', async () => {
  const { playlistChanges, catalogs } = app.store;
  const id = timeUuidOf('1451234987650123458');
  const old = { id, artist: 'ABBA', title: 'Waterloo' };
  const whole = { ...old, album: null, genres: [], seconds: null, musicFile: null };

  const entries = [{ track: old, addedBy: null }];
  await playlistChanges.record('1', { id, kind: 'import', at: 1, added: entries, removed: entries });
  expect(await playlistChanges.byId(id)).toMatchObject({
    added: [{ track: whole }],
    removed: [{ track: whole }],
  });

  const change = { id, after: { version: 1 } };
  await catalogs.markPending('1', change, { tracks: [{ before: old, after: old }] });
  expect((await catalogs.planOf(change)).tracks).toMatchObject([{ before: whole, after: whole }]);
});
