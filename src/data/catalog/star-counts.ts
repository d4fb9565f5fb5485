import { LRUCache } from 'lru-cache';
import type { GuildId, TrackId } from '../../music/ids.ts';
import type { Stars } from './stars.ts';

const FRESH_FOR_MS = 5000;

/** Each server's stars by track, kept for a moment, since every key typed in a search asks for them. */
export class StarCounts {
  readonly #stars: Stars;
  readonly #recent = new LRUCache<GuildId, Promise<Map<TrackId, number>>>({ max: 1000, ttl: FRESH_FOR_MS });

  constructor(stars: Stars) {
    this.#stars = stars;
  }

  recent(guildId: GuildId): Promise<Map<TrackId, number>> {
    return this.#recent.get(guildId) ?? this.fresh(guildId);
  }

  fresh(guildId: GuildId): Promise<Map<TrackId, number>> {
    const counts = this.#stars.counts(guildId);
    this.#recent.set(guildId, counts);
    counts.catch(() => this.#recent.delete(guildId));
    return counts;
  }
}
