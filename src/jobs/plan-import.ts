import { refuseOverfull } from '../actions/catalog/hand-edits.ts';
import { type CatalogIntent, MOST_DELETES } from '../actions/catalog/writer.ts';
import type { Services } from '../actions/context.ts';
import { rejectedToCsv } from '../files/write-rejected.ts';
import type { Catalog, Edit } from '../music/catalog.ts';
import { type ChangeId, type TrackId, uuidOfText } from '../music/ids.ts';
import type { FileFindings, FileTask } from '../music/imports.ts';
import { sameDetails, type Track, withFallback } from '../music/track.ts';
import { paced } from '../support/pace.ts';
import type { Attempt } from './attempt.ts';
import { matchExisting } from './match-existing.ts';
import { readUpload } from './read-upload.ts';

/** Reads the file and compares it with the catalogue, which stays as it is. No intent: nothing would change. */
export async function planImport(
  services: Services,
  id: ChangeId,
  task: FileTask,
  catalog: Catalog,
  attempt: Attempt,
): Promise<{ findings: FileFindings; intent: CatalogIntent | null }> {
  const { kind } = task;
  const { tracks: file, outline } = await readUpload(services, id, task, attempt);
  const matches = await matchExisting(services.store, catalog, file, attempt);

  const { shelf } = file;
  const counts = { added: 0, updated: 0, unchanged: 0 };
  const edits: Edit<Track>[] = [];
  const isFresh = catalog.tracks === 0 && matches.takenIds.size === 0;
  if (isFresh) counts.added = file.size;
  await paced(isFresh ? [] : shelf.usedSlots(), (slot) => {
    const [row, before] = [shelf.get(slot), matches.of(slot)];
    const isIdTaken = matches.takenIds.has(row.id) && file.byDerivedId.get(row.id) === slot;
    const trackId = before?.id ?? (isIdTaken ? (uuidOfText(id + row.id) as TrackId) : row.id);
    const after = { ...(before && kind === 'merge' ? withFallback(row, before) : row), id: trackId };
    if (after.id !== row.id || !sameDetails(after, row)) shelf.set(slot, after);
    const outcome = !before ? 'added' : sameDetails(before, after) ? 'unchanged' : 'updated';
    counts[outcome]++;
    if (outcome !== 'unchanged' && kind === 'merge' && edits.length <= MOST_DELETES)
      edits.push({ before, after });
  });

  const removed = kind === 'replace' ? catalog.tracks - counts.updated - counts.unchanged : 0;
  const total = catalog.tracks + counts.added - removed;
  refuseOverfull(services, total);
  if (file.rejections.length > 0)
    await services.store.importFiles.saveRejected(id, rejectedToCsv(file.rejections));
  const { warnings, firstTracks } = file;
  const { rows, repeated, rejected } = file.counts;
  const findings = {
    counts: { rows, ...counts, repeated, rejected },
    removed,
    total,
    warnings,
    outline,
    firstTracks,
  };

  if (counts.added + counts.updated + removed === 0) return { findings, intent: null };
  if (kind === 'merge' && !isFresh && edits.length <= MOST_DELETES)
    return { findings, intent: { id, kind, base: catalog, edits } };
  // A file with this many changes was compared with the whole catalogue, so the rest of it is at hand.
  if (kind === 'merge') await paced(matches.unmatched(), (track) => shelf.add(track));
  return { findings, intent: { id, kind, everything: shelf } };
}
