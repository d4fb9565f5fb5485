import type { types } from 'cassandra-driver';
import type { ChangeId, TrackId, UserId } from '../../music/ids.ts';
import { type PlaylistChange, type PlaylistChangeKind, UNDO_DEPTH } from '../../music/playlists/change.ts';
import type { Entry, Playlist } from '../../music/playlists/playlist.ts';
import { withAllFields } from '../../music/tracks/track.ts';
import type { BlobKey, Blobs } from '../cassandra/blobs.ts';
import type { Database } from '../cassandra/database.ts';
import { statement } from '../cassandra/statement.ts';
import { type Ends, type Erasure, referencesOf, withoutAudio } from '../ends.ts';
import type { Entries } from './entries.ts';
import { byReach, type ChangeSummary, MAX_CHANGES_READ, summaryOf, UNDO_SECONDS } from './summaries.ts';

/** A read of this many nearly always tells all. */
const FIRST_READ = UNDO_DEPTH + 5;

const LIST = `INSERT INTO playlist_changes (username, change_id, kind, track_id) VALUES (?, ?, ?, ?) USING TTL ${UNDO_SECONDS}`;
const MARK_UNDO = `UPDATE playlist_changes USING TTL ${UNDO_SECONDS} SET undoes = ? WHERE username = ? AND change_id = ?`;
const DISCARD =
  'UPDATE playlist_changes USING TTL ? SET is_discarded = true WHERE username = ? AND change_id = ?';
const SELECT = `SELECT change_id, kind, track_id, undoes, is_discarded, TTL(kind) AS ttl, WRITETIME(kind) AS written
  FROM playlist_changes WHERE username = ?`;
const DELETE = 'DELETE FROM playlist_changes WHERE username = ?';

interface SummaryRow {
  change_id: types.TimeUuid;
  kind: PlaylistChangeKind | null;
  track_id: types.Uuid | null;
  undoes: types.TimeUuid | null;
  is_discarded: boolean | null;
  ttl: number | null;
  written: types.Long | null;
}

const summaryFromRow = (row: SummaryRow): ChangeSummary => ({
  id: row.change_id.toString() as ChangeId,
  kind: row.kind ?? 'undo',
  trackId: (row.track_id?.toString() ?? null) as TrackId | null,
  undoes: (row.undoes?.toString() ?? null) as ChangeId | null,
  isDiscarded: row.is_discarded ?? false,
  secondsLeft: row.ttl ?? 0,
  writtenAt: row.written?.toNumber() ?? 0,
});

/** Their records hold one entry at most. */
const SMALL_KINDS: PlaylistChangeKind[] = ['add', 'remove', 'move'];

const keyOf = (id: ChangeId): BlobKey => ({ owner: id, kind: 'playlist change' });

const BLANK = '-';
const isKnown = (userId: UserId | null): boolean => userId !== null && !userId.includes(BLANK);

/** Undo records, which also stop a repeated event from acting twice. */
export class PlaylistChanges {
  readonly ends: Ends = {
    eraseMember: (erasure) => this.#eraseMember(erasure),
    exportMember: ({ userId }) => ({ undoRecords: this.#undoRecordsOf(userId) }),
    forgetGuild: null,
  };

  readonly #db: Database;
  readonly #blobs: Blobs;
  readonly #entries: Entries;

  constructor(db: Database, blobs: Blobs, entries: Entries) {
    this.#entries = entries;
    this.#db = db;
    this.#blobs = blobs;
  }

  /** The summary goes first, since erasure finds the record through it. */
  async record(userId: UserId, change: PlaylistChange): Promise<void> {
    const trackId = summaryOf(change).trackId ?? undefined;
    await this.#db.write(statement(LIST, userId, change.id, change.kind, trackId), change.at);
    await this.#blobs.saveJson(keyOf(change.id), change, UNDO_SECONDS, change.at);
  }

  markUndone(userId: UserId, undone: ChangeId, by: ChangeId, at: number): Promise<void> {
    return this.#db.write(statement(MARK_UNDO, undone, userId, by), at);
  }

  /** Newest first. */
  async summaries(userId: UserId, limit = 1_000_000): Promise<ChangeSummary[]> {
    const rows = await this.#db.partitions.read<SummaryRow>('playlist_changes', statement(SELECT, userId), {
      limit,
      descending: true,
    });
    return rows.slice(0, limit).map(summaryFromRow);
  }

  /** The member's latest changes, newest first, as far back as any still has its record. */
  async recent(userId: UserId): Promise<ChangeSummary[]> {
    const first = await this.summaries(userId, FIRST_READ);
    if (first.length < FIRST_READ || byReach(first).isComplete) return first;
    return this.summaries(userId, MAX_CHANGES_READ + UNDO_DEPTH);
  }

  /** The member's changes that can still be undone, newest first. */
  async undoable(userId: UserId): Promise<ChangeSummary[]> {
    return byReach(await this.recent(userId)).undoable;
  }

  async summary(userId: UserId, id: ChangeId): Promise<ChangeSummary | null> {
    const row = await this.#db.first<SummaryRow>(statement(`${SELECT} AND change_id = ?`, userId, id));
    return row && summaryFromRow(row);
  }

  /** Deletes a change's record. Its summary stays, so that the event is still known if it comes again. */
  async discard(
    userId: UserId,
    { id, kind, secondsLeft, writtenAt }: ChangeSummary,
    at: number,
  ): Promise<void> {
    // Changes that are made at once do not take their write times in the order of their ids.
    const later = Math.max(at, writtenAt);
    await (SMALL_KINDS.includes(kind)
      ? this.#blobs.deletePart(keyOf(id), 0, later)
      : this.#blobs.delete(keyOf(id), later));
    await this.#db.write(statement(DISCARD, Math.max(1, secondsLeft), userId, id), later);
  }

  async byId(id: ChangeId): Promise<PlaylistChange | null> {
    const change = await this.#blobs.readJson<PlaylistChange>(keyOf(id));
    if (!change) return null;
    const entry = (stored: Entry): Entry => ({
      ...stored,
      track: withAllFields(stored.track),
      addedBy: isKnown(stored.addedBy) ? stored.addedBy : null,
    });
    const row = (stored: Playlist | null) => stored && { ...stored, editors: stored.editors.filter(isKnown) };
    return {
      ...change,
      added: change.added.map(entry),
      removed: change.removed.map(entry),
      ...(change.row && { row: { before: row(change.row.before), after: row(change.row.after) } }),
    };
  }

  async *#undoRecordsOf(userId: UserId) {
    const exported = (entries: Entry[]) =>
      entries.map((entry) => ({ ...entry, track: withoutAudio(entry.track) }));
    for (const { id } of await this.undoable(userId)) {
      const record = await this.byId(id);
      if (!record) continue;
      const deleted = record.kind === 'delete' && record.row?.before;
      // A deleted playlist's entries wait for the undo where they were, rather than in its record.
      const removed = [...record.removed, ...(deleted ? await this.#entries.all(deleted) : [])];
      yield { ...record, added: exported(record.added), removed: exported(removed) };
    }
  }

  /** Blanks the member's id in others' records, and deletes their own. */
  async #eraseMember(erasure: Erasure): Promise<void> {
    const { userId, at } = erasure;
    for (const id of referencesOf(erasure, 'change'))
      await this.#blobs.overwrite(keyOf(id), userId, BLANK.repeat(userId.length));
    for (const { id, isDiscarded } of await this.summaries(userId))
      if (!isDiscarded) await this.#blobs.delete(keyOf(id), at);
    await this.#db.write(statement(DELETE, userId), at);
  }
}
