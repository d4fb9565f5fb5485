import type { types } from 'cassandra-driver';
import type { EntryId, TrackId, UserId } from '../music/ids.ts';
import { byPosition } from '../music/order.ts';
import type { Entry, PlaylistKey, PlaylistSize, Positioned } from '../music/playlist.ts';
import type { PlaylistChange } from '../music/playlist-change.ts';
import { TRACK_FIELDS } from '../music/track-fields.ts';
import { writeInBatches } from './batch-writer.ts';
import type { Database } from './database.ts';
import { statement } from './statement.ts';
import { type DetailsRow, trackFromRow } from './track-rows.ts';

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
/** Below this, one read of the ids costs less than a count and a look in the index. */
const SHORT_PLAYLIST = 50;
const TRACK_IDS = `SELECT track_id ${FROM}`;
const COUNT = `SELECT count(track_id) AS count ${FROM}`;
const COUNT_TRACK = `${COUNT} AND track_id = ?`;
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

/** Values for `COLUMNS`. A null would leave a tombstone; undefined leaves the cell unset. */
const entryValues = ({ id, position, addedBy, track }: Entry): unknown[] =>
  [id, position, addedBy, track.id, ...TRACK_FIELDS.map(({ name }) => track[name])].map(
    (value) => value ?? undefined,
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

  /** How many entries there are, and how many of them are this track. */
  async count(playlist: PlaylistKey, trackId: TrackId): Promise<{ entries: number; copies: number }> {
    const rows = await this.#read<EntryRow>(TRACK_IDS, playlist, { limit: SHORT_PLAYLIST });
    if (rows.length < SHORT_PLAYLIST) {
      const entries = rows.filter(isEntry);
      return {
        entries: entries.length,
        copies: entries.filter((row) => row.track_id.toString() === trackId).length,
      };
    }
    const [entries, copies] = await Promise.all([
      this.#read<{ count: types.Long }>(COUNT, playlist),
      this.#read<{ count: types.Long }>(COUNT_TRACK, playlist, { more: [trackId] }),
    ]);
    return { entries: sumOf(entries, 'count'), copies: sumOf(copies, 'count') };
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

  #read<Row>(query: string, { owner, id }: PlaylistKey, options: { limit?: number; more?: unknown[] } = {}) {
    const select = statement(query, owner, id, ...(options.more ?? []));
    return this.#db.partitions.read<Row>('playlist_tracks', select, {
      fetchSize: WHOLE_PLAYLIST,
      ...options,
    });
  }
}
