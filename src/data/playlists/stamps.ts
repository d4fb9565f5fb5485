import { randomUUID } from 'node:crypto';
import type { types } from 'cassandra-driver';
import type { PlaylistId } from '../../music/ids.ts';
import type { Database } from '../cassandra/database.ts';
import { statement } from '../cassandra/statement.ts';

export const STAMP_SECONDS = 3600;

const STAMP = `UPDATE playlist_stamps USING TTL ${STAMP_SECONDS} SET stamp = ? WHERE playlist_id = ? AND process = ?`;
const SELECT = 'SELECT process, stamp FROM playlist_stamps WHERE playlist_id = ?';

/** Tells one process that another has changed a playlist's entries. Each process has a row of its own. */
export class PlaylistStamps {
  readonly #db: Database;
  readonly #process = randomUUID();
  #last = 0;

  constructor(db: Database) {
    this.#db = db;
  }

  /** To be called after the entries are written. Only this process writes its row, so its own count can order the writes. */
  stamp(id: PlaylistId): Promise<void> {
    this.#last = Math.max(this.#last + 1, Date.now() * 1000);
    return this.#db.write(statement(STAMP, this.#last, id, this.#process), this.#last);
  }

  /** Text that differs once another process has stamped the playlist. It is empty if none has lately. */
  async ofOthers(id: PlaylistId): Promise<string> {
    const rows = await this.#db.rows<{ process: types.Uuid; stamp: types.Long }>(statement(SELECT, id));
    return rows
      .filter((row) => `${row.process}` !== this.#process)
      .map((row) => `${row.process} ${row.stamp}`)
      .join();
  }
}
