import type { ClearTask } from '../data/jobs/types.ts';
import { PackedTracks } from '../music/tracks/packed-tracks.ts';
import type { JobHandler } from './handler.ts';

export const clearHandler: JobHandler<ClearTask> = {
  plan: async ({ kind }, { job, writer: { catalog } }) => ({
    result: { status: 'cleared', removed: catalog.tracks },
    change: catalog.tracks > 0 ? { id: job.id, kind, everything: new PackedTracks() } : null,
  }),
};
