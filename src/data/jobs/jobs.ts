import type { types } from 'cassandra-driver';
import pMap from 'p-map';
import { type ChangeId, type GuildId, timeOf, type UserId } from '../../music/ids.ts';
import type { Database } from '../cassandra/database.ts';
import { type Statement, statement } from '../cassandra/statement.ts';
import { HISTORY_SECONDS } from '../catalog/catalogs.ts';
import { type Ends, type Member, referencesOf } from '../ends.ts';
import type { ImportFiles } from './import-files.ts';
import { filesOf, type Job, type JobProgress, type JobResult } from './types.ts';

/** Discord accepts an interaction's token for 15 minutes. */
const REPLY_TOKEN_SECONDS = 14 * 60 + 45;

const ONE = 'WHERE guild_id = ? AND import_id = ?';
const SELECT =
  'SELECT import_id, request, requested_by, reply_token, cancel_requested, attempts, progress, result FROM imports';
const update = (columns: string, ttl = HISTORY_SECONDS) =>
  `UPDATE imports USING TTL ${ttl} SET ${columns} ${ONE}`;
const OPEN = 'INSERT INTO open_imports (guild_id, import_id) VALUES (?, ?)';
const SELECT_OPEN = 'SELECT guild_id, import_id FROM open_imports';
const NOTICES = 'import_notices WHERE guild_id = ? AND username = ?';
const LEAVE_NOTICE = `INSERT INTO import_notices (guild_id, username, import_id, left_at) VALUES (?, ?, ?, ?) USING TTL ${HISTORY_SECONDS}`;

interface JobRow {
  import_id: types.TimeUuid;
  request: string | null;
  requested_by: UserId | null;
  reply_token: string | null;
  cancel_requested: boolean | null;
  attempts: number | null;
  progress: string | null;
  result: string | null;
}

export type JobKey = Pick<Job, 'guildId' | 'id'>;
export type NewJob = JobKey & Pick<Job, 'task' | 'origin' | 'requestedBy' | 'replyToken'>;

/** The request is the first cell to expire, and a row without it is no job. */
function jobsFromRows(guildId: GuildId, rows: JobRow[]): Job[] {
  return rows.flatMap((row) =>
    row.request === null
      ? []
      : {
          guildId,
          id: row.import_id.toString() as ChangeId,
          ...(JSON.parse(row.request) as Pick<Job, 'task' | 'origin'>),
          requestedBy: row.requested_by,
          replyToken: row.reply_token,
          cancelRequested: row.cancel_requested ?? false,
          attempts: row.attempts ?? 0,
          progress: JSON.parse(row.progress ?? 'null') as JobProgress | null,
          result: JSON.parse(row.result ?? 'null') as JobResult | null,
        },
  );
}

/** Work that admins asked for, from request to result. */
export class Jobs {
  readonly ends: Ends = {
    eraseMember: async (member) => {
      for (const guildId of referencesOf(member, 'guild')) await this.#eraseMember(guildId, member.userId);
    },
    exportMember: (member) => ({ imports: this.#askedForBy(member) }),
    forgetGuild: (guildId) => this.#forgetGuild(guildId),
  };

  readonly #db: Database;
  readonly #files: ImportFiles;

  constructor(db: Database, files: ImportFiles) {
    this.#db = db;
    this.#files = files;
  }

  create({ guildId, id, task, origin, requestedBy, replyToken }: NewJob): Promise<void> {
    return this.#db.loggedBatch([
      statement(
        update('request = ?, requested_by = ?'),
        JSON.stringify({ task, origin }),
        requestedBy ?? undefined,
        guildId,
        id,
      ),
      statement(update('reply_token = ?', REPLY_TOKEN_SECONDS), replyToken ?? undefined, guildId, id),
      statement(OPEN, guildId, id),
    ]);
  }

  async get({ guildId, id }: JobKey): Promise<Job | null> {
    return jobsFromRows(guildId, await this.#db.rows(statement(`${SELECT} ${ONE}`, guildId, id)))[0] ?? null;
  }

  /** Newest first. */
  async history(guildId: GuildId, limit = 1_000_000): Promise<Job[]> {
    return jobsFromRows(
      guildId,
      await this.#db.rows(statement(`${SELECT} WHERE guild_id = ? LIMIT ?`, guildId, limit)),
    );
  }

  /** The history without the rebuilds that succeeded, which no admin asked for or has to act on. */
  async historyForAdmins(guildId: GuildId): Promise<Job[]> {
    return (await this.history(guildId)).filter(({ result }) => result?.status !== 'rebuilt');
  }

  /** Those without a result, oldest first. */
  async unfinished(guildId: GuildId): Promise<Job[]> {
    const keys = await this.#keys(statement(`${SELECT_OPEN} WHERE guild_id = ?`, guildId));
    const jobs = await pMap(keys, (key) => this.get(key), { concurrency: 8 });
    return jobs.filter((found): found is Job => found?.result === null);
  }

  /** In all servers: those not yet both finished and reported. */
  allOpen(): Promise<JobKey[]> {
    return this.#keys(statement(SELECT_OPEN));
  }

  async isOpen({ guildId, id }: JobKey): Promise<boolean> {
    return (await this.#keys(statement(`${SELECT_OPEN} ${ONE}`, guildId, id))).length > 0;
  }

  requestCancel({ guildId, id }: JobKey): Promise<void> {
    return this.#db.write(statement(update('cancel_requested = true'), guildId, id));
  }

  saveProgress({ guildId, id }: JobKey, attempts: number, progress: JobProgress): Promise<void> {
    return this.#db.write(
      statement(update('attempts = ?, progress = ?'), attempts, JSON.stringify(progress), guildId, id),
    );
  }

  saveResult({ guildId, id }: JobKey, result: JobResult): Promise<void> {
    return this.#db.write(
      statement(update('result = ?, progress = null'), JSON.stringify(result), guildId, id),
    );
  }

  close({ guildId, id }: JobKey): Promise<void> {
    return this.#db.write(statement(`DELETE FROM open_imports ${ONE}`, guildId, id));
  }

  leaveNotice({ guildId, id }: JobKey, userId: UserId): Promise<void> {
    return this.#db.write(statement(LEAVE_NOTICE, guildId, userId, id, new Date()));
  }

  async noticesFor(guildId: GuildId, userId: UserId): Promise<JobKey[]> {
    return this.#keys(statement(`SELECT guild_id, import_id FROM ${NOTICES}`, guildId, userId));
  }

  dropNotice({ guildId, id }: JobKey, userId: UserId): Promise<void> {
    return this.#db.write(statement(`DELETE FROM ${NOTICES} AND import_id = ?`, guildId, userId, id));
  }

  async *#askedForBy(member: Member) {
    for (const guildId of referencesOf(member, 'guild')) {
      for (const { id, task, origin, result, requestedBy } of await this.history(guildId))
        if (requestedBy === member.userId) yield { guildId, at: timeOf(id), task, origin, result };
    }
  }

  async #eraseMember(guildId: GuildId, userId: UserId): Promise<void> {
    for (const { id, requestedBy } of await this.history(guildId)) {
      if (requestedBy !== userId) continue;
      await this.#db.write(statement(`DELETE requested_by, reply_token FROM imports ${ONE}`, guildId, id));
    }
    await this.#db.write(statement(`DELETE FROM ${NOTICES}`, guildId, userId));
  }

  async #forgetGuild(guildId: GuildId): Promise<void> {
    for (const job of await this.history(guildId)) {
      for (const { id } of filesOf(job)) await this.#files.deleteUpload(id);
      if (job.requestedBy) await this.dropNotice(job, job.requestedBy);
      await this.#files.deleteRejected(job.id);
    }
    const tables = ['imports', 'open_imports'];
    await this.#db.loggedBatch(
      tables.map((table) => statement(`DELETE FROM ${table} WHERE guild_id = ?`, guildId)),
    );
  }

  async #keys(select: Statement): Promise<JobKey[]> {
    const rows = await this.#db.rows<{ guild_id: GuildId; import_id: types.TimeUuid }>(select);
    return rows.map((row) => ({ guildId: row.guild_id, id: row.import_id.toString() as ChangeId }));
  }
}
