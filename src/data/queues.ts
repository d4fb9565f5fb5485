import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { GuildId, UserId } from '../music/ids.ts';
import type { Queue, QueueEntry } from '../music/queue.ts';
import { withAllFields } from '../music/track.ts';
import { DAY_SECONDS } from '../support/time.ts';
import type { Database } from './database.ts';
import { statement } from './statement.ts';

const SAVE = 'INSERT INTO player_queues (guild_id, part, content) VALUES (?, ?, ?) USING TTL ?';
const SELECT = 'SELECT part, content FROM player_queues WHERE guild_id = ?';
const DELETE = 'DELETE FROM player_queues WHERE guild_id = ?';
const MEMBER_PREFIX = 'member:';
// A semicolon is the character after the colon, so this is every part with that prefix.
const SELECT_MEMBERS = `${SELECT} AND part > '${MEMBER_PREFIX}' AND part < 'member;'`;

export const QUEUE_TTL_SECONDS = 7 * DAY_SECONDS;
/** A bot that was away for longer would surprise the channel by coming back. */
const PROGRESS_TTL_SECONDS = 15 * 60;

/** The message that shows a player. */
export interface CardPlace {
  channelId: string;
  messageId: string | null;
}

/** The small part of a snapshot, which is saved every few seconds. */
interface PlayerProgress {
  voiceChannelId: string;
  card: CardPlace;
  entryId: string | null;
  positionMs: number;
  isPaused: boolean;
  volume: number;
}

interface PartRow {
  part: string;
  content: Buffer;
}

const withCurrentFields = (entry: QueueEntry): QueueEntry => ({
  ...entry,
  track: withAllFields(entry.track),
});

/** Each server's player, as a snapshot that is overwritten whole, and a row for each member who asked for a track. */
export class Queues {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  async guilds(): Promise<GuildId[]> {
    const select = statement('SELECT DISTINCT guild_id FROM player_queues');
    return (await this.#db.rows<{ guild_id: GuildId }>(select)).map((row) => row.guild_id);
  }

  async saveQueue(guildId: GuildId, queue: Queue, at: number): Promise<void> {
    const content = await promisify(gzip)(JSON.stringify(queue));
    await this.#db.write(statement(SAVE, guildId, 'queue', content, QUEUE_TTL_SECONDS), at);
  }

  async queue(guildId: GuildId): Promise<Queue | null> {
    const content = await this.#part(guildId, 'queue');
    if (!content) return null;
    const { current, waiting, played, loop } = JSON.parse(`${await promisify(gunzip)(content)}`) as Queue;
    return {
      current: current && withCurrentFields(current),
      waiting: waiting.map(withCurrentFields),
      played: played.map(withCurrentFields),
      loop,
    };
  }

  saveProgress(guildId: GuildId, progress: PlayerProgress, at: number): Promise<void> {
    const content = Buffer.from(JSON.stringify(progress));
    return this.#db.write(statement(SAVE, guildId, 'progress', content, PROGRESS_TTL_SECONDS), at);
  }

  async progress(guildId: GuildId): Promise<PlayerProgress | null> {
    const content = await this.#part(guildId, 'progress');
    return content && (JSON.parse(`${content}`) as PlayerProgress);
  }

  saveRequester(guildId: GuildId, userId: UserId, requester: string, at: number): Promise<void> {
    const insert = statement(
      SAVE,
      guildId,
      MEMBER_PREFIX + userId,
      Buffer.from(requester),
      QUEUE_TTL_SECONDS,
    );
    return this.#db.write(insert, at);
  }

  /** What stands for each member in the queue's entries. */
  async requesters(guildId: GuildId): Promise<Map<UserId, string>> {
    const rows = await this.#db.rows<PartRow>(statement(SELECT_MEMBERS, guildId));
    return new Map(
      rows.map(({ part, content }) => [part.slice(MEMBER_PREFIX.length) as UserId, `${content}`]),
    );
  }

  forgetMember(guildId: GuildId, userId: UserId): Promise<void> {
    return this.#db.write(statement(`${DELETE} AND part = ?`, guildId, MEMBER_PREFIX + userId));
  }

  delete(guildId: GuildId): Promise<void> {
    return this.#db.write(statement(DELETE, guildId));
  }

  async #part(guildId: GuildId, part: string): Promise<Buffer | null> {
    return (
      (await this.#db.first<PartRow>(statement(`${SELECT} AND part = ?`, guildId, part)))?.content ?? null
    );
  }
}
