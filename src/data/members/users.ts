import type { types } from 'cassandra-driver';
import { type ChangeId, type PlaylistId, timeOf, type UserId } from '../../music/ids.ts';
import type { Database } from '../cassandra/database.ts';
import { statement } from '../cassandra/statement.ts';
import type { Ends } from '../ends.ts';

const REGISTER = 'INSERT INTO users (username, registration) VALUES (?, ?) IF NOT EXISTS';
const REGISTER_AGAIN = 'UPDATE users SET registration = ? WHERE username = ? IF registration = null';
const SELECT = 'SELECT registration, WRITETIME(registration) AS written FROM users WHERE username = ?';
// A plain delete could hide the next conditional insert, so both ends of the row's life are conditional.
const DELETE = 'DELETE FROM users WHERE username = ? IF registration = ?';
const DELETE_NAMES = 'DELETE playlist_names FROM users WHERE username = ?';
const SELECT_LAST = 'SELECT playlist_id FROM last_playlists WHERE username = ?';
const SET_LAST = 'INSERT INTO last_playlists (username, playlist_id) VALUES (?, ?)';
const DELETE_LAST = 'DELETE FROM last_playlists WHERE username = ?';

type UserRow = { registration: types.TimeUuid | null; written: types.Long | null };

export interface User {
  registration: ChangeId;
  registeredAt: Date;
}

/** Registered members. */
export class Users {
  readonly ends: Ends = {
    // The names have the write clock's times, which may be ahead of the transaction that deleted their row.
    eraseMember: async ({ userId, at }) => {
      await this.#db.write(statement(DELETE_LAST, userId), at);
      await this.#db.write(statement(DELETE_NAMES, userId), at);
    },
    exportMember: async ({ userId }) => ({
      registeredAt: (await this.find(userId))?.registeredAt ?? null,
      lastPlaylistId: await this.lastPlaylist(userId),
    }),
    forgetGuild: null,
  };

  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Whether this registration, on this try or an earlier one, made the row. */
  async register(userId: UserId, registration: ChangeId): Promise<boolean> {
    const { applied, current } = await this.#db.transaction<UserRow>(
      statement(REGISTER, userId, registration),
    );
    // An erasure of the first release could leave a row with only names in it.
    if (!applied && !current.registration)
      await this.#db.transaction(statement(REGISTER_AGAIN, registration, userId));
    // A transaction is written at Cassandra's time, and the plain writes to the set of names must follow it.
    const stored = await this.#db.first<UserRow>(statement(SELECT, userId));
    await this.#db.clock.next(Number(stored?.written ?? 0));
    return stored?.registration?.toString() === registration;
  }

  async find(userId: UserId): Promise<User | null> {
    const row = await this.#db.first<UserRow>(statement(SELECT, userId));
    const registration = row?.registration?.toString() as ChangeId | undefined;
    return registration ? { registration, registeredAt: timeOf(registration) } : null;
  }

  async lastPlaylist(userId: UserId): Promise<PlaylistId | null> {
    const row = await this.#db.first<{ playlist_id: types.TimeUuid }>(statement(SELECT_LAST, userId));
    return row && (row.playlist_id.toString() as PlaylistId);
  }

  setLastPlaylist(userId: UserId, playlistId: PlaylistId, at: number): Promise<void> {
    return this.#db.write(statement(SET_LAST, userId, playlistId), at);
  }

  /** Ends that registration, and no later one. */
  async unregister(userId: UserId, registration: ChangeId | null): Promise<void> {
    await this.#db.transaction(statement(DELETE, userId, registration));
  }
}
