import type { types } from 'cassandra-driver';
import type { EntryId, TrackId, UserId } from '../music/ids.ts';
import { byPosition } from '../music/order.ts';
import type { Entry, Placed, PlaylistHeading, PlaylistSize } from '../music/playlist.ts';
import type { PlaylistChange } from '../music/playlist-change.ts';
import { writeInBatches } from './batch-writer.ts';
import { type Database, type Statement, statement } from './database.ts';
import { type DetailsRow, trackFromRow } from './track-rows.ts';

const FROM = 'FROM playlist_tracks WHERE username = ? AND playlist_id = ?';
const ROW = 'WHERE username = ? AND playlist_id = ? AND sequence_no = ?';
const COLUMNS =
  'sequence_no, position, added_by, track_id, artist, track, album, genres, track_length_in_seconds, music_file';
const SELECT = `SELECT ${COLUMNS} ${FROM}`;
const OUTLINE = `SELECT sequence_no, position, track_length_in_seconds, track_id ${FROM}`;
const SIZE = `SELECT count(track_id) AS "entries", count(track_length_in_seconds) AS timed,
  sum(cast(track_length_in_seconds AS bigint)) AS seconds ${FROM}`;
/** Below this, one read of the ids costs less than a count and a look in the index. */
const SHORT_PLAYLIST = 50;
const FIRST_TRACKS = `SELECT track_id ${FROM} LIMIT ${SHORT_PLAYLIST}`;
const COUNT = `SELECT count(track_id) AS count ${FROM}`;
const COUNT_TRACK = `${COUNT} AND track_id = ?`;
const INSERT = `INSERT INTO playlist_tracks (username, playlist_id, ${COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`;
const MOVE = `UPDATE playlist_tracks SET position = ? ${ROW}`;
const DELETE = `DELETE FROM playlist_tracks ${ROW}`;
const FORGET_ADDER = `DELETE added_by FROM playlist_tracks ${ROW}`;

const WHOLE_PLAYLIST = 50_000;

type PlaylistKey = Pick<PlaylistHeading, 'id' | 'owner'>;
type EntryRow = DetailsRow & {
  track_id: types.Uuid;
  sequence_no: types.TimeUuid;
  position: string;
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

/** Values for `COLUMNS`. A null would leave a tombstone; undefined leaves the cell unset. */
const entryValues = ({ id, position, addedBy, track }: Entry): unknown[] =>
  [
    id,
    position,
    addedBy,
    track.id,
    track.artist,
    track.title,
    track.album,
    track.genres,
    track.seconds,
    track.musicFile,
  ].map((value) => value ?? undefined);

/** Spells its id out only when asked, since a page needs ten of ten thousand. */
class OutlineEntry implements Placed {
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

  all({ owner, id }: PlaylistKey): Promise<Entry[]> {
    return this.#read(statement(SELECT, owner, id));
  }

  async byIds({ owner, id }: PlaylistKey, ids: EntryId[]): Promise<Entry[]> {
    return ids.length === 0 ? [] : this.#read(statement(`${SELECT} AND sequence_no IN ?`, owner, id, ids));
  }

  /** The order and lengths alone, which are much quicker to read than whole entries. */
  async outline({ owner, id }: PlaylistKey): Promise<OutlineEntry[]> {
    const rows = await this.#db.rows<EntryRow>(statement(OUTLINE, owner, id), WHOLE_PLAYLIST);
    return rows
      .filter(isEntry)
      .map((row) => new OutlineEntry(row))
      .sort(byPosition);
  }

  async size({ owner, id }: PlaylistKey): Promise<PlaylistSize> {
    const [row] = await this.#db.rows<Record<keyof PlaylistSize, types.Long>>(
      statement(SIZE, owner, id),
      WHOLE_PLAYLIST,
    );
    return {
      entries: Number(row?.entries ?? 0),
      timed: Number(row?.timed ?? 0),
      seconds: Number(row?.seconds ?? 0),
    };
  }

  /** How many entries there are, and how many of them are this track. */
  async count({ owner, id }: PlaylistKey, trackId: TrackId): Promise<{ entries: number; copies: number }> {
    const rows = await this.#db.rows<EntryRow>(statement(FIRST_TRACKS, owner, id));
    if (rows.length < SHORT_PLAYLIST) {
      const entries = rows.filter(isEntry);
      return {
        entries: entries.length,
        copies: entries.filter((row) => row.track_id.toString() === trackId).length,
      };
    }
    const countOf = async (select: Statement) =>
      Number((await this.#db.rows<{ count: types.Long }>(select, WHOLE_PLAYLIST))[0]?.count);
    const [entries, copies] = await Promise.all([
      countOf(statement(COUNT, owner, id)),
      countOf(statement(COUNT_TRACK, owner, id, trackId)),
    ]);
    return { entries, copies };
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
    if (rest.length > 0) await this.#db.inOnePartition(rest, change.at);
  }

  async forgetAdder(playlist: PlaylistKey, userId: UserId): Promise<void> {
    const theirs = (await this.all(playlist)).filter((entry) => entry.addedBy === userId);
    if (theirs.length === 0) return;
    await this.#db.inOnePartition(
      theirs.map((entry) => statement(FORGET_ADDER, playlist.owner, playlist.id, entry.id)),
    );
  }

  async #read(select: Statement): Promise<Entry[]> {
    return (await this.#db.rows<EntryRow>(select)).filter(isEntry).map(entryFromRow).sort(byPosition);
  }
}
