import { refuseOverfull } from '../../actions/catalog/hand-edits.ts';
import { type CatalogIntent, MAX_DELETES } from '../../actions/catalog/writer.ts';
import type { ImportReport, ImportTask } from '../../data/job-types.ts';
import { rejectedToCsv } from '../../files/write-rejected.ts';
import type { Edit } from '../../music/catalog.ts';
import { type TrackId, uuidOfText } from '../../music/ids.ts';
import { sameDetails, type Track, withFallback } from '../../music/track.ts';
import { forEachYielding } from '../../support/pace.ts';
import type { JobContext } from '../handler.ts';
import { matchExisting } from './match-existing.ts';
import { readUpload } from './read-upload.ts';

/** Reads the file and compares it with the catalogue, which stays as it is. No intent: nothing would change. */
export async function planImport(
  task: ImportTask,
  context: JobContext,
): Promise<{ findings: ImportReport; intent: CatalogIntent | null }> {
  const { kind } = task;
  const { store, attempt } = context;
  const { id } = context.job;
  const { catalog } = context.writer;
  const { tracks: file, layout } = await readUpload(task, context);
  const matches = await matchExisting(store, catalog, file, attempt);

  const { packed } = file;
  for (const slot of matches.repeats) packed.set(slot, null);
  const counts = { added: 0, updated: 0, unchanged: 0 };
  const edits: Edit<Track>[] = [];
  const isFresh = catalog.tracks === 0 && matches.takenIds.size === 0;
  if (isFresh) counts.added = file.size;
  await forEachYielding(isFresh ? [] : packed.usedSlots(), (slot) => {
    const [row, before] = [packed.get(slot), matches.of(slot)];
    const isIdTaken = matches.takenIds.has(row.id) && file.byDerivedId.get(row.id) === slot;
    const trackId = before?.id ?? (isIdTaken ? (uuidOfText(id + row.id) as TrackId) : row.id);
    // No file knows a track's audio, so even a replace keeps it.
    const audio = before?.audio ?? null;
    const after = { ...(before && kind === 'merge' ? withFallback(row, before) : row), id: trackId, audio };
    if (after.id !== row.id || !sameDetails(after, row)) packed.set(slot, after);
    const outcome = !before ? 'added' : sameDetails(before, after) ? 'unchanged' : 'updated';
    counts[outcome]++;
    if (outcome !== 'unchanged' && kind === 'merge' && edits.length <= MAX_DELETES)
      edits.push({ before, after });
  });

  const removed = kind === 'replace' ? catalog.tracks - counts.updated - counts.unchanged : 0;
  const total = catalog.tracks + counts.added - removed;
  refuseOverfull(context, total);
  if (file.rejections.length > 0) await store.importFiles.saveRejected(id, rejectedToCsv(file.rejections));
  const { warnings, firstTracks } = file;
  const { rows, rejected } = file.counts;
  const repeated = file.counts.repeated + matches.repeats.size;
  const findings = {
    counts: { rows, ...counts, repeated, rejected },
    removed,
    total,
    warnings,
    outline: layout,
    firstTracks,
  };

  if (counts.added + counts.updated + removed === 0) return { findings, intent: null };
  if (kind === 'merge' && !isFresh && edits.length <= MAX_DELETES)
    return { findings, intent: { id, kind, base: catalog, edits } };
  // A file with this many changes was compared with the whole catalogue, so the rest of it is at hand.
  if (kind === 'merge') await forEachYielding(matches.unmatched(), (track) => packed.add(track));
  return { findings, intent: { id, kind, everything: packed } };
}
