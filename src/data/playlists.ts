import type { types } from 'cassandra-driver';
import { LRUCache } from 'lru-cache';
import type { GuildId, PlaylistId, UserId } from '../music/ids.ts';
import type { Access, Playlist, PlaylistHeading, ReachablePlaylist } from '../music/playlist.ts';
import { type Database, type Statement, statement } from './database.ts';

const COLUMNS = 'username, playlist_id, name, owner_name, shares, editors';
const ONE = 'WHERE username = ? AND playlist_id = ?';
const OF_OWNER = `SELECT ${COLUMNS} FROM playlists WHERE username = ?`;
const PUT = `INSERT INTO playlists (${COLUMNS}) VALUES (?, ?, ?, ?, ?, ?)`;
const OWNER = 'SELECT username FROM playlist_owners WHERE playlist_id = ?';
const PUT_OWNER = 'INSERT INTO playlist_owners (playlist_id, username) VALUES (?, ?)';
const ADD_NAME = 'UPDATE users SET playlist_names = playlist_names + ? WHERE username = ?';
const DROP_NAME = 'UPDATE users SET playlist_names = playlist_names - ? WHERE username = ?';
const SHARED_COLUMNS = 'playlist_id, username, owner_name, name, access';
const SHARED = `SELECT ${SHARED_COLUMNS} FROM shared_playlists WHERE audience = ?`;
const SHARE = `INSERT INTO shared_playlists (audience, ${SHARED_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?)`;
const UNSHARE = 'DELETE FROM shared_playlists WHERE audience = ? AND playlist_id = ?';

/** Cassandra refuses a batch of over 50 KB that spans partitions. */
const SHARES_PER_BATCH = 40;

interface HeadingRow {
  username: UserId;
  playlist_id: types.TimeUuid;
  name: string;
  owner_name: string;
}
type PlaylistRow = HeadingRow & { shares: Playlist['shares'] | null; editors: UserId[] | null };

const headingFromRow = (row: HeadingRow): PlaylistHeading => ({
  id: row.playlist_id.toString() as PlaylistId,
  owner: row.username,
  ownerName: row.owner_name,
  name: row.name,
});

const playlistFromRow = (row: PlaylistRow): Playlist => ({
  ...headingFromRow(row),
  shares: row.shares ?? {},
  editors: row.editors ?? [],
});

/** Discord's ids are unique across servers and users, so both fit one column. */
const audiencesOf = (playlist: Playlist | null): Map<string, Access> =>
  new Map([
    ...Object.entries(playlist?.shares ?? {}),
    ...(playlist?.editors ?? []).map((id) => [id, 'edit'] as const),
  ]);

/** Playlists' names and sharing. */
export class Playlists {
  readonly #db: Database;
  /** A playlist never changes hands. */
  readonly #owners = new LRUCache<PlaylistId, UserId>({ max: 50_000, ttl: 3_600_000 });

  constructor(db: Database) {
    this.#db = db;
  }

  async ownedBy(owner: UserId): Promise<Playlist[]> {
    return (await this.#db.rows<PlaylistRow>(statement(OF_OWNER, owner))).map(playlistFromRow);
  }

  /** Known for a deleted playlist too. */
  async ownerOf(id: PlaylistId): Promise<UserId | null> {
    return (await this.#db.first<{ username: UserId }>(statement(OWNER, id)))?.username ?? null;
  }

  async byId(id: PlaylistId): Promise<Playlist | null> {
    const owner = this.#owners.get(id) ?? (await this.ownerOf(id));
    if (owner) this.#owners.set(id, owner);
    const row =
      owner && (await this.#db.first<PlaylistRow>(statement(`${OF_OWNER} AND playlist_id = ?`, owner, id)));
    return row ? playlistFromRow(row) : null;
  }

  async sharedWith(audience: GuildId | UserId): Promise<ReachablePlaylist[]> {
    const rows = await this.#db.rows<HeadingRow & { access: Access }>(statement(SHARED, audience));
    return rows.map((row) => ({ ...headingFromRow(row), role: row.access }));
  }

  /** Creates, changes or deletes a playlist in one logged batch with its copies and the owner's set of names. */
  async save(before: Playlist | null, after: Playlist | null, at?: number): Promise<void> {
    const statements: Statement[] = [];
    if (before && before.name !== after?.name)
      statements.push(statement(DROP_NAME, [before.name], before.owner));
    if (after) {
      const { owner, id, name, ownerName, shares, editors } = after;
      statements.push(
        statement(PUT, owner, id, name, ownerName, shares, editors.toSorted()),
        statement(PUT_OWNER, id, owner),
        statement(ADD_NAME, [name], owner),
      );
    } else if (before) {
      for (const table of ['playlists', 'playlist_tracks']) {
        statements.push(statement(`DELETE FROM ${table} ${ONE}`, before.owner, before.id));
      }
    }
    const copies = sharedCopies(before, after);
    while (copies.length > SHARES_PER_BATCH)
      await this.#db.atomically(copies.splice(0, SHARES_PER_BATCH), at);
    await this.#db.atomically([...statements, ...copies], at);
  }

  /** Removes what a deleted playlist leaves: its owner's id, and entries of adds that raced the delete. */
  forget(owner: UserId, id: PlaylistId): Promise<void> {
    return this.#db.atomically([
      statement(`DELETE FROM playlist_tracks ${ONE}`, owner, id),
      statement('DELETE FROM playlist_owners WHERE playlist_id = ?', id),
    ]);
  }
}

function sharedCopies(before: Playlist | null, after: Playlist | null): Statement[] {
  const audiences = audiencesOf(after);
  const dropped = [...audiencesOf(before).keys()].filter((audience) => !audiences.has(audience));
  return [
    ...dropped.map((audience) => statement(UNSHARE, audience, before?.id)),
    ...[...audiences].map(([audience, access]) =>
      statement(SHARE, audience, after?.id, after?.owner, after?.ownerName, after?.name, access),
    ),
  ];
}
