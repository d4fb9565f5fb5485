import type { types } from 'cassandra-driver';
import { LRUCache } from 'lru-cache';
import type { GuildId, PlaylistId, UserId } from '../../music/ids.ts';
import type {
  Access,
  AccessiblePlaylist,
  Playlist,
  PlaylistKey,
  PlaylistSummary,
} from '../../music/playlists/playlist.ts';
import type { Database } from '../cassandra/database.ts';
import { type Statement, statement } from '../cassandra/statement.ts';
import { type Ends, type Member, referencesOf } from '../ends.ts';

const COLUMNS = 'username, playlist_id, name, owner_name, shares, editors';
const ONE = 'WHERE username = ? AND playlist_id = ?';
const OF_OWNER = `SELECT ${COLUMNS} FROM playlists WHERE username = ?`;
const PUT = `INSERT INTO playlists (${COLUMNS}) VALUES (?, ?, ?, ?, ?, ?)`;
const OWNER = 'SELECT username FROM playlist_owners WHERE playlist_id = ?';
export const PUT_OWNER = 'INSERT INTO playlist_owners (playlist_id, username) VALUES (?, ?)';
const ADD_NAME = 'UPDATE users SET playlist_names = playlist_names + ? WHERE username = ?';
const DROP_NAME = 'UPDATE users SET playlist_names = playlist_names - ? WHERE username = ?';
const SHARED_COLUMNS = 'playlist_id, username, owner_name, name, access';
const SHARED = `SELECT ${SHARED_COLUMNS} FROM shared_playlists WHERE audience = ?`;
const SHARE = `INSERT INTO shared_playlists (audience, ${SHARED_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?)`;
export const UNSHARE = 'DELETE FROM shared_playlists WHERE audience = ? AND playlist_id = ?';
export const MARK_DELETED = 'INSERT INTO deleted_playlists (playlist_id, username) VALUES (?, ?)';
const UNMARK_DELETED = 'DELETE FROM deleted_playlists WHERE playlist_id = ?';

/** Cassandra refuses a batch of over 50 KB that spans partitions. */
const SHARES_PER_BATCH = 40;

interface SummaryRow {
  username: UserId;
  playlist_id: types.TimeUuid;
  name: string;
  owner_name: string;
}
type SharedRow = SummaryRow & { access: Access };
type PlaylistRow = SummaryRow & { shares: Playlist['shares'] | null; editors: UserId[] | null };

const summaryFromRow = (row: SummaryRow): PlaylistSummary => ({
  id: row.playlist_id.toString() as PlaylistId,
  owner: row.username,
  ownerName: row.owner_name,
  name: row.name,
});

const playlistFromRow = (row: PlaylistRow): Playlist => ({
  ...summaryFromRow(row),
  shares: row.shares ?? {},
  editors: row.editors ?? [],
});

const sharedFromRow = (row: SharedRow): AccessiblePlaylist => ({ ...summaryFromRow(row), role: row.access });

/** Discord's ids are unique across servers and users, so both fit one column. */
export const audiencesOf = (playlist: Playlist | null): Map<string, Access> =>
  new Map([
    ...Object.entries(playlist?.shares ?? {}),
    ...(playlist?.editors ?? []).map((id) => [id, 'edit'] as const),
  ]);

/** Playlists' names and sharing. */
export class Playlists {
  readonly ends: Ends = {
    eraseMember: async (erasure) => {
      const keys = await this.naming(erasure);
      await erasure.confirm();
      for (const key of keys) await erasure.withLockOf(key.owner, () => this.#leave(key, erasure.userId));
    },
    exportMember: async ({ userId }) => ({ invitedTo: await this.sharedWith(userId) }),
    // Playlists are their members'.
    forgetGuild: null,
  };

  readonly #db: Database;
  /** A playlist never changes hands. */
  readonly #owners = new LRUCache<PlaylistId, UserId>({ max: 50_000, ttl: 3_600_000 });

  constructor(db: Database) {
    this.#db = db;
  }

  async ownedBy(owner: UserId): Promise<Playlist[]> {
    return (await this.#db.partitions.read<PlaylistRow>('playlists', statement(OF_OWNER, owner))).map(
      playlistFromRow,
    );
  }

  /** Known for a deleted playlist too. */
  async ownerOf(id: PlaylistId): Promise<UserId | null> {
    return (await this.#db.first<{ username: UserId }>(statement(OWNER, id)))?.username ?? null;
  }

  async byId(id: PlaylistId): Promise<Playlist | null> {
    const owner = this.#owners.get(id) ?? (await this.ownerOf(id));
    if (owner) this.#owners.set(id, owner);
    return owner && this.byKey({ owner, id });
  }

  async byKey({ owner, id }: PlaylistKey): Promise<Playlist | null> {
    const row = await this.#db.first<PlaylistRow>(statement(`${OF_OWNER} AND playlist_id = ?`, owner, id));
    return row && playlistFromRow(row);
  }

  async sharedWith(audience: GuildId | UserId): Promise<AccessiblePlaylist[]> {
    const rows = await this.#db.partitions.read<SharedRow>('shared_playlists', statement(SHARED, audience));
    return rows.map(sharedFromRow);
  }

  async sharedCopy(audience: string, id: PlaylistId): Promise<AccessiblePlaylist | null> {
    const row = await this.#db.first<SharedRow>(statement(`${SHARED} AND playlist_id = ?`, audience, id));
    return row && sharedFromRow(row);
  }

  /** Those that were deleted and not yet forgotten. An undo may have brought some back. */
  async deleted(): Promise<PlaylistKey[]> {
    const rows = await this.#db.rows<SummaryRow>(
      statement('SELECT playlist_id, username FROM deleted_playlists'),
    );
    return rows.map((row) => ({ id: row.playlist_id.toString() as PlaylistId, owner: row.username }));
  }

  unmarkDeleted(id: PlaylistId): Promise<void> {
    return this.#db.write(statement(UNMARK_DELETED, id));
  }

  /**
   * Creates, changes or deletes a playlist in one logged batch with its copies and the owner's set of names.
   * A delete leaves the entries, so that an undo also brings back what editors changed at that moment.
   */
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
      statements.push(
        statement(`DELETE FROM playlists ${ONE}`, before.owner, before.id),
        statement(MARK_DELETED, before.id, before.owner),
      );
    }
    const copies = sharedCopies(before, after);
    while (copies.length > SHARES_PER_BATCH)
      await this.#db.loggedBatch(copies.splice(0, SHARES_PER_BATCH), at);
    await this.#db.loggedBatch([...statements, ...copies], at);
  }

  /** Removes what a deleted playlist leaves: its entries and its owner's id. */
  forget(owner: UserId, id: PlaylistId): Promise<void> {
    return this.#db.loggedBatch([
      statement(`DELETE FROM playlist_tracks ${ONE}`, owner, id),
      statement('DELETE FROM playlist_owners WHERE playlist_id = ?', id),
      statement(UNMARK_DELETED, id),
    ]);
  }

  /** The playlists that may name a member: their own, those they are invited to, and those they added to. */
  async naming(member: Member): Promise<PlaylistKey[]> {
    const { userId } = member;
    const listed = [...(await this.ownedBy(userId)), ...(await this.sharedWith(userId))];
    const owners = new Map(listed.map(({ id, owner }) => [id, owner]));
    // A copy or import that was cut short has entries, and no owner on record yet.
    for (const id of referencesOf(member, 'playlist'))
      if (!owners.has(id)) owners.set(id, (await this.ownerOf(id)) ?? userId);
    return [...owners].map(([id, owner]) => ({ id, owner }));
  }

  async #leave({ id, owner }: PlaylistKey, userId: UserId): Promise<void> {
    const playlist = await this.byKey({ owner, id });
    if (owner === userId) {
      if (playlist) await this.save(playlist, null);
      await this.forget(owner, id);
    } else if (playlist?.editors.includes(userId)) {
      await this.save(playlist, {
        ...playlist,
        editors: playlist.editors.filter((editor) => editor !== userId),
      });
    }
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
