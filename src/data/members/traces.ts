import type { UserId } from '../../music/ids.ts';
import type { Database } from '../cassandra/database.ts';
import { statement } from '../cassandra/statement.ts';
import { NOTHING_TO_END, type Trace } from '../ends.ts';

const LEAVE =
  'INSERT INTO member_traces (username, kind, reference, left_at) VALUES (?, ?, ?, ?) USING TTL ?';
const SELECT = 'SELECT kind, reference FROM member_traces WHERE username = ?';
const DELETE = 'DELETE FROM member_traces WHERE username = ?';
const FOR_EVER = 0;

/** Where a member's id is written, and which erasures are under way. A trace goes in before the id does. */
export class Traces {
  /** `endErasure` deletes the traces, once all that they lead to is erased. */
  readonly ends = NOTHING_TO_END;

  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  leave(
    userId: UserId,
    { kind, reference }: Trace,
    { at, ttlSeconds = FOR_EVER }: { at?: number; ttlSeconds?: number } = {},
  ): Promise<void> {
    return this.#db.write(statement(LEAVE, userId, kind, reference, new Date(), ttlSeconds), at);
  }

  of(userId: UserId): Promise<Trace[]> {
    return this.#db.partitions.read('member_traces', statement(SELECT, userId));
  }

  async has(userId: UserId, { kind, reference }: Trace): Promise<boolean> {
    const select = statement(`${SELECT} AND kind = ? AND reference = ?`, userId, kind, reference);
    return (await this.#db.first(select)) !== null;
  }

  beginErasure(userId: UserId): Promise<void> {
    return this.#db.write(statement('INSERT INTO erasures (username) VALUES (?)', userId));
  }

  async unfinishedErasures(): Promise<UserId[]> {
    const rows = await this.#db.rows<{ username: UserId }>(statement('SELECT username FROM erasures'));
    return rows.map((row) => row.username);
  }

  async isBeingErased(userId: UserId): Promise<boolean> {
    return (
      (await this.#db.first(statement('SELECT username FROM erasures WHERE username = ?', userId))) !== null
    );
  }

  endErasure(userId: UserId, at: number): Promise<void> {
    return this.#db.loggedBatch(
      [statement(DELETE, userId), statement('DELETE FROM erasures WHERE username = ?', userId)],
      at,
    );
  }
}
