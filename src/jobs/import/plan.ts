import { refuseTooManyTracks } from '../../actions/catalog/limits.ts';
import { type CatalogIntent, MAX_DELETES } from '../../actions/catalog/writer.ts';
import type { ImportReport, ImportTask } from '../../data/jobs/types.ts';
import type { FileLayout } from '../../files/layout.ts';
import { rejectedToCsv } from '../../files/write-rejected.ts';
import type { Edit } from '../../music/catalog.ts';
import { type TrackId, uuidOfText } from '../../music/ids.ts';
import { sameDetails, type Track } from '../../music/tracks/track.ts';
import { forEachYielding } from '../../support/pace.ts';
import type { JobContext, JobPlan } from '../handler.ts';
import type { FileTracks } from './file-tracks.ts';
import { type ExtraRules, matchExisting } from './match-existing.ts';

/** The rows of a file or a library, and how they bear on a catalogue. */
export interface ImportSource {
  tracks: FileTracks;
  layout: FileLayout;
  /** What a track becomes, given its row. */
  updated(before: Track, row: Track): Track;
  extraRules?: ExtraRules;
  /** What a track that has no row becomes: itself, or without its audio. Null, in a replace, drops it. */
  leftOver?(track: Track): Track | null;
  /** Gets the tracks that have no row, and throws if they must not be taken for gone. */
  confirmGone?(unmatched: () => Iterable<Track>): Promise<void>;
}

type Mode = ImportTask['kind'];

/** Compares the rows with the catalogue, which stays as it is. */
export async function planImport(
  { mode, preview }: { mode: Mode; preview: boolean },
  context: JobContext,
  source: ImportSource,
): Promise<JobPlan> {
  const { findings, intent } = await compare(mode, context, source);
  return preview
    ? { result: { status: 'previewed', findings }, change: null }
    : { result: { status: 'imported', findings }, change: intent };
}

/** No intent: nothing would change. */
async function compare(
  kind: Mode,
  context: JobContext,
  { tracks: file, layout, updated, extraRules, leftOver, confirmGone }: ImportSource,
): Promise<{ findings: ImportReport; intent: CatalogIntent | null }> {
  const { store, attempt } = context;
  const { id } = context.job;
  const { catalog } = context.writer;
  const matches = await matchExisting(store, catalog, file, attempt, {
    extraRules,
    readsAll: Boolean(leftOver),
  });
  await confirmGone?.(() => matches.unmatched());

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
    const after = { ...(before ? updated(before, row) : row), id: trackId };
    if (after.id !== row.id || !sameDetails(after, row)) packed.set(slot, after);
    const outcome = !before ? 'added' : sameDetails(before, after) ? 'unchanged' : 'updated';
    counts[outcome]++;
    if (outcome !== 'unchanged' && kind === 'merge' && edits.length <= MAX_DELETES)
      edits.push({ before, after });
  });

  let [spared, lostAudio] = [0, 0];
  await forEachYielding(leftOver ? matches.unmatched() : [], (before) => {
    const after = leftOver?.(before);
    if (after) spared++;
    if (!after || after === before) return;
    lostAudio++;
    if (edits.length <= MAX_DELETES) edits.push({ before, after });
  });

  const removed = kind === 'replace' ? catalog.tracks - counts.updated - counts.unchanged - spared : 0;
  const total = catalog.tracks + counts.added - removed;
  refuseTooManyTracks(context, total);
  if (file.rejections.length > 0) await store.importFiles.saveRejected(id, rejectedToCsv(file.rejections));
  const { warnings, firstTracks } = file;
  const { rows, rejected } = file.counts;
  const repeated = file.counts.repeated + matches.repeats.size;
  const findings = {
    counts: { rows, ...counts, repeated, rejected },
    removed,
    ...(lostAudio > 0 && { lostAudio }),
    total,
    warnings,
    outline: layout,
    firstTracks,
  };

  if (counts.added + counts.updated + removed + lostAudio === 0) return { findings, intent: null };
  if (kind === 'merge' && !isFresh && edits.length <= MAX_DELETES)
    return { findings, intent: { id, kind, base: catalog, edits } };
  // A file with this many changes was compared with the whole catalogue, so the rest of it is at hand.
  await forEachYielding(kind === 'merge' || spared > 0 ? matches.unmatched() : [], (track) => {
    const kept = leftOver ? leftOver(track) : track;
    if (kept) packed.add(kept);
  });
  return { findings, intent: { id, kind, everything: packed } };
}
