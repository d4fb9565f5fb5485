import type { types } from 'cassandra-driver';
import pMap from 'p-map';
import type { UploadedFiles } from '../../library/uploads/source.ts';
import { type GuildId, timeOf, type UploadId, type UserId } from '../../music/ids.ts';
import { withAllFields } from '../../music/tracks/track.ts';
import type { Placement, Upload } from '../../music/uploads.ts';
import type { Database } from '../cassandra/database.ts';
import { statement } from '../cassandra/statement.ts';
import { type Ends, type Member, referencesOf, withoutAudio } from '../ends.ts';

/** About 20 s of sound. */
const PART_BYTES = 256 * 1024;

const ONE = 'WHERE guild_id = ? AND upload_id = ?';
const SELECT = 'SELECT guild_id, upload_id, uploaded_by, digest, bytes, edit FROM uploads';
const INSERT =
  'INSERT INTO uploads (guild_id, upload_id, uploaded_by, digest, bytes, edit) VALUES (?, ?, ?, ?, ?, ?)';
const PART = 'FROM upload_parts WHERE upload_id = ? AND kind = ? AND part = ?';
const INSERT_PART = 'INSERT INTO upload_parts (upload_id, kind, part, data) VALUES (?, ?, ?, ?)';

interface UploadRow {
  guild_id: GuildId;
  upload_id: types.TimeUuid;
  uploaded_by: UserId | null;
  digest: string;
  bytes: types.Long | null;
  edit: string;
}

type Key = Pick<Upload, 'guildId' | 'id'>;

function uploadFromRow(row: UploadRow): Upload {
  const { before, after } = JSON.parse(row.edit) as Placement;
  return {
    guildId: row.guild_id,
    id: row.upload_id.toString() as UploadId,
    uploadedBy: row.uploaded_by,
    digest: row.digest,
    bytes: Number(row.bytes),
    edit: { before: before && withAllFields(before), after: withAllFields(after) },
  };
}

/** Members' audio. An upload's row is written before its parts and deleted after them, so no part is ever lost track of. */
export class Uploads implements UploadedFiles {
  readonly ends: Ends = {
    // The audio is the server's music by now, so only the name goes.
    eraseMember: async (member) => {
      for await (const upload of this.#madeBy(member)) await this.forgetUploader(upload);
    },
    exportMember: (member) => ({ uploads: this.#exported(member) }),
    forgetGuild: async (guildId) => {
      for (const upload of await this.of(guildId)) await this.delete(upload);
    },
  };

  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Newest first. */
  async of(guildId: GuildId): Promise<Upload[]> {
    const rows = await this.#db.rows<UploadRow>(statement(`${SELECT} WHERE guild_id = ?`, guildId));
    return rows.map(uploadFromRow);
  }

  async get({ guildId, id }: Key): Promise<Upload | null> {
    const row = await this.#db.first<UploadRow>(statement(`${SELECT} ${ONE}`, guildId, id));
    return row && uploadFromRow(row);
  }

  /** Of all servers. */
  async totalBytes(): Promise<number> {
    const rows = await this.#db.rows<Pick<UploadRow, 'bytes'>>(statement('SELECT bytes FROM uploads'));
    return rows.reduce((sum, { bytes }) => sum + Number(bytes), 0);
  }

  save({ guildId, id, uploadedBy, digest, bytes, edit }: Upload): Promise<void> {
    const values = [uploadedBy ?? undefined, digest, bytes, JSON.stringify(edit)];
    return this.#db.write(statement(INSERT, guildId, id, ...values));
  }

  /** For a row that is there, under the catalogue's lease. */
  saveEdit({ guildId, id }: Key, edit: Placement): Promise<void> {
    return this.#db.write(statement(`UPDATE uploads SET edit = ? ${ONE}`, JSON.stringify(edit), guildId, id));
  }

  async saveParts(id: UploadId, kind: 'audio' | 'cover', data: Uint8Array): Promise<void> {
    const at = await this.#db.clock.next();
    const parts = Array.from({ length: Math.ceil(data.length / PART_BYTES) }, (_, part) => part);
    const write = (part: number) => {
      const bytes = Buffer.from(data.subarray(part * PART_BYTES, (part + 1) * PART_BYTES));
      return this.#db.write(statement(INSERT_PART, id, kind, part, bytes), at);
    };
    await pMap(parts, write, { concurrency: 4 });
  }

  forgetUploader({ guildId, id }: Key): Promise<void> {
    return this.#db.write(statement(`DELETE uploaded_by FROM uploads ${ONE}`, guildId, id));
  }

  async delete({ guildId, id }: Key): Promise<void> {
    await this.#db.write(statement('DELETE FROM upload_parts WHERE upload_id = ?', id));
    await this.#db.write(statement(`DELETE FROM uploads ${ONE}`, guildId, id));
  }

  async hasAudio(id: UploadId): Promise<boolean> {
    return (await this.#db.first(statement(`SELECT part ${PART}`, id, 'audio', 0))) !== null;
  }

  async *parts(id: UploadId, kind: 'audio' | 'cover'): AsyncGenerator<Buffer> {
    for (let part = 0; ; part++) {
      const row = await this.#db.first<{ data: Buffer }>(statement(`SELECT data ${PART}`, id, kind, part));
      if (!row) return;
      yield row.data;
    }
  }

  async ping(): Promise<void> {
    await this.#db.first(statement('SELECT upload_id FROM uploads WHERE guild_id = ? LIMIT 1', '0'));
  }

  async *#madeBy(member: Member): AsyncGenerator<Upload> {
    for (const guildId of referencesOf(member, 'guild'))
      yield* (await this.of(guildId)).filter(({ uploadedBy }) => uploadedBy === member.userId);
  }

  async *#exported(member: Member) {
    for await (const { guildId, id, bytes, edit } of this.#madeBy(member))
      yield { guildId, at: timeOf(id), bytes, track: withoutAudio(edit.after) };
  }
}
