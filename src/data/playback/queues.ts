import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { GuildId, UserId } from '../../music/ids.ts';
import { entriesOf, type Queue, type QueueEntry } from '../../music/queue.ts';
import { withAllFields } from '../../music/tracks/track.ts';
import { DAY_SECONDS } from '../../support/time.ts';
import type { Database } from '../cassandra/database.ts';
import { statement } from '../cassandra/statement.ts';
import { type Ends, type Member, referencesOf, withoutAudio } from '../ends.ts';

const SAVE = 'INSERT INTO player_queues (guild_id, part, content) VALUES (?, ?, ?) USING TTL ?';
const SELECT = 'SELECT part, content, TTL(content) AS ttl FROM player_queues WHERE guild_id = ?';
const LIST =
  'SELECT part, TTL(content) AS ttl, WRITETIME(content) AS written FROM player_queues WHERE guild_id = ?';
const DELETE = 'DELETE FROM player_queues WHERE guild_id = ?';
const DELETE_PART = `${DELETE} AND part = ?`;
const MEMBER_PREFIX = 'member:';
const KEPT_PREFIX = 'kept:';
// A semicolon is the character after the colon.
const withPrefix = (select: string, prefix: string) =>
  `${select} AND part > '${prefix}' AND part < '${prefix.replace(':', ';')}'`;

export const QUEUE_TTL_SECONDS = 7 * DAY_SECONDS;
const KEPT_SECONDS = DAY_SECONDS;
/** That of a progress which does not state its own, as the second release wrote it. */
const FORMER_PROGRESS_TTL_SECONDS = 15 * 60;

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

/** What a player left behind, unless a person stopped it. Its current entry knows its place. */
export interface KeptQueue {
  id: string;
  queue: Queue;
  volume: number;
  card: CardPlace | null;
}

interface PartRow {
  part: string;
  content: Buffer;
  ttl: number;
}

const packed = (value: object): Promise<Buffer> => promisify(gzip)(JSON.stringify(value));
const unpacked = async <T>(content: Buffer): Promise<T> => JSON.parse(`${await promisify(gunzip)(content)}`);

function withCurrentFields({ current, waiting, played, loop }: Queue): Queue {
  const whole = (entry: QueueEntry): QueueEntry => ({ ...entry, track: withAllFields(entry.track) });
  return { current: current && whole(current), waiting: waiting.map(whole), played: played.map(whole), loop };
}

/**
 * Each server's player, as a snapshot that is overwritten whole, and the queues that earlier players kept.
 * A row for each member who asked for a track says which entries of all these are theirs.
 */
export class Queues {
  readonly ends: Ends = {
    eraseMember: async (member) => {
      for (const guildId of referencesOf(member, 'queue'))
        await this.#db.write(statement(DELETE_PART, guildId, MEMBER_PREFIX + member.userId));
    },
    exportMember: (member) => ({ queues: this.#askedForBy(member) }),
    // Every row has expired by then.
    forgetGuild: null,
  };

  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  async guilds(): Promise<GuildId[]> {
    const select = statement('SELECT DISTINCT guild_id FROM player_queues');
    return (await this.#db.rows<{ guild_id: GuildId }>(select)).map((row) => row.guild_id);
  }

  async saveQueue(guildId: GuildId, queue: Queue, at: number): Promise<void> {
    await this.#db.write(statement(SAVE, guildId, 'queue', await packed(queue), QUEUE_TTL_SECONDS), at);
  }

  async queue(guildId: GuildId): Promise<Queue | null> {
    const row = await this.#part(guildId, 'queue');
    return row && withCurrentFields(await unpacked(row.content));
  }

  saveProgress(guildId: GuildId, progress: PlayerProgress, at: number): Promise<void> {
    const content = Buffer.from(JSON.stringify({ ...progress, ttl: QUEUE_TTL_SECONDS }));
    return this.#db.write(statement(SAVE, guildId, 'progress', content, QUEUE_TTL_SECONDS), at);
  }

  async progress(guildId: GuildId): Promise<(PlayerProgress & { ageSeconds: number }) | null> {
    const row = await this.#part(guildId, 'progress');
    if (!row) return null;
    const stored = JSON.parse(`${row.content}`) as PlayerProgress & { ttl?: number };
    return { ...stored, ageSeconds: (stored.ttl ?? FORMER_PROGRESS_TTL_SECONDS) - row.ttl };
  }

  /** Drops the player's snapshot, in one step with keeping its queue. */
  async end(guildId: GuildId, kept: KeptQueue | null, at?: number): Promise<void> {
    if (!kept && (await this.keptIds(guildId)).length === 0)
      return this.#db.write(statement(DELETE, guildId), at);
    const statements = ['queue', 'progress'].map((part) => statement(DELETE_PART, guildId, part));
    if (kept)
      statements.push(statement(SAVE, guildId, KEPT_PREFIX + kept.id, await packed(kept), KEPT_SECONDS));
    await this.#db.unloggedBatch(statements, at);
  }

  /** The latest is first. */
  async keptIds(guildId: GuildId): Promise<string[]> {
    const rows = await this.#db.rows<{ part: string; ttl: number; written: unknown }>(
      statement(withPrefix(LIST, KEPT_PREFIX), guildId),
    );
    rows.sort((a, b) => b.ttl - a.ttl || Number(b.written) - Number(a.written));
    return rows.map(({ part }) => part.slice(KEPT_PREFIX.length));
  }

  async kept(guildId: GuildId, id: string): Promise<KeptQueue | null> {
    const row = await this.#part(guildId, KEPT_PREFIX + id);
    const kept = row && (await unpacked<KeptQueue>(row.content));
    return kept && { ...kept, queue: withCurrentFields(kept.queue) };
  }

  async *allKept(guildId: GuildId): AsyncGenerator<KeptQueue> {
    for (const id of await this.keptIds(guildId)) {
      const kept = await this.kept(guildId, id);
      if (kept) yield kept;
    }
  }

  /** It expires when it would have. */
  async changeKept(guildId: GuildId, kept: KeptQueue): Promise<void> {
    const row = await this.#part(guildId, KEPT_PREFIX + kept.id);
    if (row)
      await this.#db.write(statement(SAVE, guildId, row.part, await packed(kept), Math.max(1, row.ttl)));
  }

  deleteKept(guildId: GuildId, id: string): Promise<void> {
    return this.#db.write(statement(DELETE_PART, guildId, KEPT_PREFIX + id));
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
    const rows = await this.#db.rows<PartRow>(statement(withPrefix(SELECT, MEMBER_PREFIX), guildId));
    return new Map(
      rows.map(({ part, content }) => [part.slice(MEMBER_PREFIX.length) as UserId, `${content}`]),
    );
  }

  async *#askedForBy(member: Member) {
    for (const guildId of referencesOf(member, 'queue')) {
      const requester = (await this.requesters(guildId)).get(member.userId);
      if (!requester) continue;
      const theirs = (entries: QueueEntry[]) =>
        entries.filter((entry) => entry.requester === requester).map(({ track }) => withoutAudio(track));
      const partOf = (queue: Queue) => ({
        guildId,
        queued: theirs(entriesOf(queue)),
        played: theirs(queue.played),
      });
      const playing = await this.queue(guildId);
      if (playing) yield partOf(playing);
      for await (const { queue } of this.allKept(guildId)) yield partOf(queue);
    }
  }

  #part(guildId: GuildId, part: string): Promise<PartRow | null> {
    return this.#db.first<PartRow>(statement(`${SELECT} AND part = ?`, guildId, part));
  }
}
