import { type APIUser, type REST, Routes } from 'discord.js';
import { LRUCache } from 'lru-cache';
import { withTimeout } from '../support/time.ts';
import type { MemberNames } from './replies/text.ts';

const MAX_NAMES = 50_000;
const FRESH_FOR_MS = 60 * 60_000;
const LOOK_UP_WITHIN_MS = 2000;

/** Members' display names, held only in memory. */
export class MemberDirectory {
  readonly #names: LRUCache<string, string>;

  /** Look-ups are rate limited, so `rest` should not be the client that sends replies. */
  constructor(rest: REST) {
    this.#names = new LRUCache({
      max: MAX_NAMES,
      ttl: FRESH_FOR_MS,
      ttlAutopurge: true,
      // Or `remember` would fail a look-up that is under way.
      ignoreFetchAbort: true,
      async fetchMethod(id) {
        const user = (await rest.get(Routes.user(id))) as APIUser;
        return user.global_name ?? user.username;
      },
    });
  }

  remember(id: string, name: string): void {
    this.#names.set(id, name);
  }

  /** Leaves out those whom Discord does not name in time. Their look-ups go on, for the next message. */
  async namesOf(members: (string | null)[]): Promise<MemberNames> {
    const ids = [...new Set(members)].filter((id) => id !== null);
    const names = new Map<string, string>();
    const lookUps = ids.map(async (id) => names.set(id, await this.#names.forceFetch(id)));
    await withTimeout(LOOK_UP_WITHIN_MS, Promise.allSettled(lookUps));
    return names;
  }
}
