import type { types } from 'cassandra-driver';
import { type ChangeId, type PlaylistId, timeOf, type UserId } from '../music/ids.ts';
import { type Database, statement } from './database.ts';

const REGISTER = 'INSERT INTO users (username, registration) VALUES (?, ?) IF NOT EXISTS';
const SELECT = 'SELECT registration FROM users WHERE username = ?';
// A plain delete could hide the next conditional insert, so both ends of the row's life are conditional.
const DELETE = 'DELETE FROM users WHERE username = ? IF EXISTS';
const SELECT_LAST = 'SELECT playlist_id FROM last_playlists WHERE username = ?';
const SET_LAST = 'INSERT INTO last_playlists (username, playlist_id) VALUES (?, ?)';
const DELETE_LAST = 'DELETE FROM last_playlists WHERE username = ?';

type UserRow = { registration: types.TimeUuid | null };

/** Registered members. */
export class Users {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Whether this registration, on this try or an earlier one, made the row. */
  async register(userId: UserId, registration: ChangeId): Promise<boolean> {
    const { applied, current } = await this.#db.transaction<UserRow>(
      statement(REGISTER, userId, registration),
    );
    return applied || current.registration?.toString() === registration;
  }

  async find(userId: UserId): Promise<{ registeredAt: Date | null } | null> {
    const row = await this.#db.first<UserRow>(statement(SELECT, userId));
    return row && { registeredAt: row.registration && timeOf(row.registration.toString() as ChangeId) };
  }

  async lastPlaylist(userId: UserId): Promise<PlaylistId | null> {
    const row = await this.#db.first<{ playlist_id: types.TimeUuid }>(statement(SELECT_LAST, userId));
    return row && (row.playlist_id.toString() as PlaylistId);
  }

  setLastPlaylist(userId: UserId, playlistId: PlaylistId, at: number): Promise<void> {
    return this.#db.write(statement(SET_LAST, userId, playlistId), at);
  }

  async delete(userId: UserId): Promise<void> {
    await this.#db.write(statement(DELETE_LAST, userId));
    await this.#db.transaction(statement(DELETE, userId));
  }
}
