import { LRUCache } from 'lru-cache';
import type { FilledCatalog } from '../music/catalog.ts';
import type { GuildId } from '../music/ids.ts';
import type { Track } from '../music/tracks/track.ts';
import { hasAudio, type ResolveDeps } from './resolve.ts';

export const TRACKS_SAMPLED = 1000;
const MAX_TRACKS_HELD = 30_000;

/** Some of each catalogue's tracks that have audio. No table is keyed by that, and they may be few among very many. */
export class AudibleSamples {
  readonly #byVersion = new LRUCache<string, Track[]>({
    maxSize: MAX_TRACKS_HELD,
    sizeCalculation: ({ length }) => length + 1,
  });

  /** The latest uploads, and then those among a thousand tracks. */
  async of(deps: ResolveDeps, guildId: GuildId, { catalogId, version }: FilledCatalog): Promise<Track[]> {
    const key = `${catalogId} ${version}`;
    const known = this.#byVersion.get(key);
    if (known) return known;
    const { tracks, uploads } = deps.store;
    const uploaded = (await uploads.of(guildId)).slice(0, TRACKS_SAMPLED).map(({ edit }) => edit.after.id);
    const [byId, some] = await Promise.all([
      tracks.byIds(catalogId, uploaded),
      tracks.some(catalogId, TRACKS_SAMPLED),
    ]);
    const audible = [...byId.values(), ...some.filter(({ id }) => !byId.has(id))].filter((track) =>
      hasAudio(deps, track),
    );
    this.#byVersion.set(key, audible);
    return audible;
  }
}
