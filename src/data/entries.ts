import type { types } from 'cassandra-driver';
import type { EntryId, TrackId, UserId } from '../music/ids.ts';
import { byPosition } from '../music/order.ts';
import type { Entry, PlaylistKey, PlaylistSize, Positioned } from '../music/playlist.ts';
import type { PlaylistChange } from '../music/playlist-change.ts';
import { isUnknown, TRACK_FIELDS } from '../music/track-fields.ts';
import { writeInBatches } from './batch-writer.ts';
import type { Database } from './database.ts';
import { statement } from './statement.ts';
import { type DetailsRow, trackFromRow, uuidBytes } from './track-rows.ts';

const FROM = 'FROM playlist_tracks WHERE username = ? AND playlist_id = ?';
const ROW = 'WHERE username = ? AND playlist_id = ? AND sequence_no = ?';
const COLUMN_NAMES = [
  'sequence_no',
  'position',
  'added_by',
  'track_id',
  ...TRACK_FIELDS.map(({ column }) => column),
];
const COLUMNS = COLUMN_NAMES.join(', ');
const SELECT = `SELECT ${COLUMNS} ${FROM}`;
const POSITIONS = `SELECT sequence_no, position, track_length_in_seconds, track_id ${FROM}`;
const SIZE = `SELECT count(track_id) AS "entries", count(track_length_in_seconds) AS timed,
  sum(cast(track_length_in_seconds AS bigint)) AS seconds ${FROM}`;
const TITLES = `SELECT sequence_no, track_id, track, track_length_in_seconds ${FROM}`;
const MAX_NAMESAKES_READ = 100;
const INSERT = `INSERT INTO playlist_tracks (username, playlist_id, ${COLUMNS}) VALUES (?, ?${', ?'.repeat(COLUMN_NAMES.length)})`;
const MOVE = `UPDATE playlist_tracks SET position = ? ${ROW}`;
const DELETE = `DELETE FROM playlist_tracks ${ROW}`;
const FORGET_ADDER = `DELETE added_by FROM playlist_tracks ${ROW}`;

export const WHOLE_PLAYLIST = 50_000;

type EntryRow = DetailsRow & {
  track_id: types.Uuid;
  sequence_no: types.TimeUuid;
  position: string;
  track_length_in_seconds: number | null;
  added_by: UserId | null;
};

/** A move that races a removal leaves a row with only a position, which is no entry. */
const isEntry = (row: EntryRow): boolean => row.track_id !== null;

const entryFromRow = (row: EntryRow): Entry => ({
  id: row.sequence_no.toString() as EntryId,
  position: row.position,
  addedBy: row.added_by,
  track: trackFromRow({ track_id: row.track_id, details: row }),
});

const entriesFromRows = (rows: EntryRow[]): Entry[] =>
  rows.filter(isEntry).map(entryFromRow).sort(byPosition);

const sumOf = <Name extends string>(rows: Record<Name, types.Long>[], name: Name): number =>
  rows.reduce((sum, row) => sum + row[name].toNumber(), 0);

/** Values for `COLUMNS`. A null or an empty list would leave a tombstone; undefined leaves the cell unset. */
const entryValues = ({ id, position, addedBy, track }: Entry): unknown[] =>
  [id, position, addedBy, track.id, ...TRACK_FIELDS.map(({ name }) => track[name])].map((value) =>
    isUnknown(value) ? undefined : value,
  );

/** Spells its id out only when asked, since a page needs ten of ten thousand. */
class EntryPosition implements Positioned {
  readonly position: string;
  readonly seconds: number | null;
  readonly #id: types.TimeUuid;

  constructor(row: EntryRow) {
    this.position = row.position;
    this.seconds = row.track_length_in_seconds;
    this.#id = row.sequence_no;
  }

  get id(): EntryId {
    return this.#id.toString() as EntryId;
  }
}

/** The entries of playlists. Lists come back in the playlist's order. */
export class Entries {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  async all(playlist: PlaylistKey): Promise<Entry[]> {
    return entriesFromRows(await this.#read(SELECT, playlist));
  }

  async byIds({ owner, id }: PlaylistKey, ids: EntryId[]): Promise<Entry[]> {
    if (ids.length === 0) return [];
    return entriesFromRows(await this.#db.rows(statement(`${SELECT} AND sequence_no IN ?`, owner, id, ids)));
  }

  /** The order and lengths alone, which are much quicker to read than whole entries. */
  async positions(playlist: PlaylistKey): Promise<EntryPosition[]> {
    return (await this.#read<EntryRow>(POSITIONS, playlist))
      .filter(isEntry)
      .map((row) => new EntryPosition(row))
      .sort(byPosition);
  }

  async size(playlist: PlaylistKey): Promise<PlaylistSize> {
    const rows = await this.#read<Record<keyof PlaylistSize, types.Long>>(SIZE, playlist);
    return { entries: sumOf(rows, 'entries'), timed: sumOf(rows, 'timed'), seconds: sumOf(rows, 'seconds') };
  }

  /** How many entries there are, and the tracks that have this id or a title that passes, with their number. */
  async findByTitle(playlist: PlaylistKey, trackId: TrackId, passes: (title: string) => boolean) {
    const rows = (await this.#read<EntryRow>(TITLES, playlist)).filter(isEntry);
    const wanted = uuidBytes(trackId);
    const groups = new Map<string, { id: EntryId; copies: number }>();
    for (const row of rows) {
      if (!row.track_id.getBuffer().equals(wanted) && !passes(row.track as string)) continue;
      const key = `${row.track_id} ${row.track_length_in_seconds}`;
      const group = groups.get(key) ?? { id: row.sequence_no.toString() as EntryId, copies: 0 };
      groups.set(key, { ...group, copies: group.copies + 1 });
    }
    const copiesOf = new Map(
      [...groups.values()].slice(0, MAX_NAMESAKES_READ).map(({ id, copies }) => [id, copies]),
    );
    const entries = await this.byIds(playlist, [...copiesOf.keys()]);
    return {
      count: rows.length,
      found: entries.map(({ id, track }) => ({ track, copies: copiesOf.get(id) ?? 0 })),
    };
  }

  /** Moves and removals go in one batch, so nobody sees half a sort. */
  async write(
    { owner, id }: PlaylistKey,
    change: Pick<PlaylistChange, 'added' | 'removed' | 'moved' | 'at'>,
  ): Promise<void> {
    const inserts = change.added.map((entry) => ({
      ...statement(INSERT, owner, id, ...entryValues(entry)),
      partition: id,
    }));
    await writeInBatches(this.#db, inserts, change.at);
    const rest = [
      ...change.removed.map((entry) => statement(DELETE, owner, id, entry.id)),
      ...change.moved.map((move) => statement(MOVE, move.to, owner, id, move.id)),
    ];
    if (rest.length > 0) await this.#db.unloggedBatch(rest, change.at);
  }

  async forgetAdder(playlist: PlaylistKey, userId: UserId): Promise<void> {
    const theirs = (await this.all(playlist)).filter((entry) => entry.addedBy === userId);
    if (theirs.length === 0) return;
    await this.#db.unloggedBatch(
      theirs.map((entry) => statement(FORGET_ADDER, playlist.owner, playlist.id, entry.id)),
    );
  }

  #read<Row>(query: string, { owner, id }: PlaylistKey) {
    const select = statement(query, owner, id);
    return this.#db.partitions.read<Row>('playlist_tracks', select, { fetchSize: WHOLE_PLAYLIST });
  }
}
