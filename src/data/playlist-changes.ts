import type { types } from 'cassandra-driver';
import type { ChangeId, TrackId, UserId } from '../music/ids.ts';
import type { Entry, Playlist } from '../music/playlist.ts';
import { type PlaylistChange, type PlaylistChangeKind, UNDO_DAYS } from '../music/playlist-change.ts';
import { DAY_SECONDS } from '../support/time.ts';
import type { BlobKey, Blobs } from './blobs.ts';
import { type Database, statement } from './database.ts';

export const UNDO_SECONDS = UNDO_DAYS * DAY_SECONDS;

const LIST = `INSERT INTO playlist_changes (username, change_id, kind, track_id) VALUES (?, ?, ?, ?) USING TTL ${UNDO_SECONDS}`;
const MARK_UNDO = `UPDATE playlist_changes USING TTL ${UNDO_SECONDS} SET undoes = ? WHERE username = ? AND change_id = ?`;
const SELECT = 'SELECT change_id, kind, track_id, undoes FROM playlist_changes WHERE username = ? LIMIT ?';
const DELETE = 'DELETE FROM playlist_changes WHERE username = ?';

export interface ChangeHeading {
  id: ChangeId;
  kind: PlaylistChangeKind;
  /** The track that an `add` added. */
  trackId: TrackId | null;
  undoes: ChangeId | null;
}

type HeadingRow = { kind: PlaylistChangeKind | null } & Record<
  'change_id' | 'track_id' | 'undoes',
  types.Uuid | null
>;

const keyOf = (id: ChangeId): BlobKey => ({ owner: id, kind: 'playlist change' });

const BLANK = '-';
const isKnown = (userId: UserId | null): boolean => userId !== null && !userId.includes(BLANK);

/** Undo records, which also stop a repeated event from acting twice. */
export class PlaylistChanges {
  readonly #db: Database;
  readonly #blobs: Blobs;

  constructor(db: Database, blobs: Blobs) {
    this.#db = db;
    this.#blobs = blobs;
  }

  /** The heading goes first, since erasure finds the record through it. */
  async record(userId: UserId, change: PlaylistChange): Promise<void> {
    const trackId = change.kind === 'add' ? change.added[0]?.track.id : undefined;
    await this.#db.write(statement(LIST, userId, change.id, change.kind, trackId));
    await this.#blobs.saveJson(keyOf(change.id), change, UNDO_SECONDS);
  }

  markUndone(userId: UserId, undone: ChangeId, by: ChangeId): Promise<void> {
    return this.#db.write(statement(MARK_UNDO, undone, userId, by));
  }

  /** Newest first. */
  async headings(userId: UserId, limit = 1_000_000): Promise<ChangeHeading[]> {
    const rows = await this.#db.rows<HeadingRow>(statement(SELECT, userId, limit));
    return rows.map((row) => ({
      id: String(row.change_id) as ChangeId,
      kind: row.kind ?? 'undo',
      trackId: (row.track_id?.toString() ?? null) as TrackId | null,
      undoes: (row.undoes?.toString() ?? null) as ChangeId | null,
    }));
  }

  async byId(id: ChangeId): Promise<PlaylistChange | null> {
    const change = await this.#blobs.readJson<PlaylistChange>(keyOf(id));
    if (!change) return null;
    const entry = (stored: Entry): Entry => (isKnown(stored.addedBy) ? stored : { ...stored, addedBy: null });
    const row = (stored: Playlist | null) => stored && { ...stored, editors: stored.editors.filter(isKnown) };
    return {
      ...change,
      added: change.added.map(entry),
      removed: change.removed.map(entry),
      ...(change.row && { row: { before: row(change.row.before), after: row(change.row.after) } }),
    };
  }

  /** Blanks a member's id in someone else's record. */
  blankMember(id: ChangeId, userId: UserId): Promise<void> {
    return this.#blobs.overwrite(keyOf(id), userId, BLANK.repeat(userId.length));
  }

  async deleteAllOf(userId: UserId): Promise<void> {
    for (const { id } of await this.headings(userId)) await this.#blobs.delete(keyOf(id));
    await this.#db.write(statement(DELETE, userId));
  }
}
