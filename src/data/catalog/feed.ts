import type { Edit } from '../../music/catalog.ts';
import type { CatalogId } from '../../music/ids.ts';
import type { Track } from '../../music/tracks/track.ts';
import type { Store } from '../store.ts';

/** What a derived index needs to follow a catalogue. */
export const catalogFeed = ({ tracks, builds, catalogs }: Store) => ({
  scan: (catalogId: CatalogId) => tracks.all(catalogId),

  /** Null when the record of changes does not lead from one version to the other in at most `max` edits. */
  async editsBetween(
    catalogId: CatalogId,
    after: number,
    upTo: number,
    max: number,
  ): Promise<Edit<Track>[] | null> {
    const guildId = await builds.guildOf(catalogId);
    const changes = guildId ? (await catalogs.changesAfter(guildId, after)).reverse() : [];
    if (changes[0]?.before.version !== after) return null;
    let edits: Edit<Track>[] = [];
    for (const change of changes) {
      if (change.after.version > upTo || change.after.catalogId !== catalogId || !change.inPlace) continue;
      // A scan may have seen rows of a change that was then rolled back.
      if (change.kind === 'abandoned') return null;
      edits = edits.concat((await catalogs.planOf(change)).tracks);
      if (edits.length > max) return null;
    }
    return edits;
  },
});
