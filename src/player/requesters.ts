import { randomUUID } from 'node:crypto';
import type { UserId } from '../music/ids.ts';
import type { QueueEntry } from '../music/queue.ts';

/** Which member each entry's `requester` stands for. */
export class Requesters {
  /** Members who have asked for something since the last save, with the write time of their asking. */
  readonly unsaved = new Map<UserId, { requester: string; askedAt: number }>();
  readonly byMember: Map<UserId, string>;

  constructor(byMember = new Map<UserId, string>()) {
    this.byMember = byMember;
  }

  /** What stands for the member in the entries that they are about to add. */
  enrol(userId: UserId, askedAt: number): string {
    const requester = this.byMember.get(userId) ?? randomUUID();
    this.byMember.set(userId, requester);
    this.unsaved.set(userId, { requester, askedAt });
    return requester;
  }

  isOf(userId: UserId, { requester }: QueueEntry): boolean {
    return this.byMember.get(userId) === requester;
  }

  /** Null once that member has deleted their account. */
  memberOf({ requester }: QueueEntry): UserId | null {
    return [...this.byMember].find(([, each]) => each === requester)?.[0] ?? null;
  }
}
