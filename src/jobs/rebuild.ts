import type { RebuildTask } from '../data/jobs/types.ts';
import { PackedTracks } from '../music/tracks/packed-tracks.ts';
import { fitsKeys } from '../music/tracks/track.ts';
import type { JobHandler } from './handler.ts';

/** Copies a catalogue of an older layout into a new one. The old one serves until the new one is whole. */
export const rebuildHandler: JobHandler<RebuildTask> = {
  async plan({ kind }, { store, job, attempt, writer: { catalog } }) {
    const result = { status: 'rebuilt' } as const;
    if (!(await store.layouts.isOutdated(catalog.catalogId))) return { result, change: null };
    attempt.reserveTracks(catalog.tracks);
    const everything = new PackedTracks();
    for await (const tracks of store.tracks.all(catalog.catalogId)) {
      for (const track of tracks) if (fitsKeys(track)) everything.add(track);
      attempt.advance('reading', everything.slots / catalog.tracks);
    }
    return { result, change: { id: job.id, kind, everything } };
  },
};
