import { BlobMissing } from '../../data/cassandra/blobs.ts';
import type { Store } from '../../data/store.ts';
import {
  CATALOG_UNDO_DAYS,
  type CatalogChange,
  changesTrack,
  type Edit,
  editedTrackId,
} from '../../music/catalog.ts';
import type { ChangeId, GuildId, TrackId } from '../../music/ids.ts';
import type { Track } from '../../music/tracks/track.ts';
import { Refusal } from '../../support/errors.ts';
import type { CatalogIntent, CatalogWriter } from './writer.ts';

/** Newest first. */
export const changesWithinUndo = (store: Store, guildId: GuildId, now = Date.now()) =>
  store.catalogs.changesWithin(guildId, CATALOG_UNDO_DAYS, now);

const dataGone = () =>
  new Refusal(
    'What that change replaced is no longer stored, so nothing was undone. Import the earlier file again, or mend a track with /catalog edit.',
  );

/** What a change that has a plan did to each track. */
export async function editsToUndo(store: Store, change: CatalogChange): Promise<Edit<Track>[]> {
  try {
    return (await store.catalogs.planOf(change)).tracks;
  } catch (error) {
    throw error instanceof BlobMissing ? dataGone() : error;
  }
}

/** The latest merge, replace or clear that is not undone yet. Refuses if that is not the one wanted. */
export function undoTarget(changes: CatalogChange[], wanted?: ChangeId): CatalogChange {
  const undone = new Set(changes.map((change) => change.undoes));
  const latest = changes.find(
    ({ id, kind }) => ['merge', 'replace', 'clear'].includes(kind) && !undone.has(id),
  );
  if (!latest) {
    throw new Refusal(
      `There is no import or clear from the last ${CATALOG_UNDO_DAYS} days left to undo. See /catalog history.`,
    );
  }
  if (wanted && latest.id !== wanted) {
    throw new Refusal(
      'That is no longer the latest import, so nothing was undone. /catalog undo reverses the latest one.',
    );
  }
  return latest;
}

/** Plans to reverse `target`. Tracks edited by hand since stay as they are now. */
export async function planUndo(store: Store, writer: CatalogWriter, id: ChangeId, target: ChangeId) {
  const changes = await changesWithinUndo(store, writer.guildId);
  const change = undoTarget(changes, target);
  const byHand = new Set<TrackId>();
  for (const later of changes.slice(0, changes.indexOf(change))) {
    const edits = later.kind === 'edit' ? await editsToUndo(store, later) : [];
    for (const edit of edits) byHand.add(editedTrackId(edit));
  }

  // A change in place is reversed by its plan. One that built a new catalogue left the old one to return to.
  const base = change.inPlace ? writer.catalog : change.before;
  const wanted = new Map<TrackId, Track | null>();
  if (change.inPlace) {
    for (const edit of await editsToUndo(store, change)) {
      const trackId = editedTrackId(edit);
      if (!byHand.has(trackId)) wanted.set(trackId, edit.before);
    }
  } else {
    // The sweep drops this table first, so a catalogue that it only began on is found out too.
    if (base.catalogId && (await store.tracks.count(base.catalogId)) < base.tracks) throw dataGone();
    const now = await store.tracks.byIds(writer.catalog.catalogId, byHand);
    for (const trackId of byHand) wanted.set(trackId, now.get(trackId) ?? null);
  }
  const stored = await store.tracks.byIds(base.catalogId, wanted.keys());
  const edits = [...wanted]
    .map(([trackId, after]) => ({ before: stored.get(trackId) ?? null, after }))
    .filter(changesTrack);
  return {
    intent: { id, kind: 'undo', undoes: target, base, edits } satisfies CatalogIntent,
    keptEdits: byHand.size,
  };
}
