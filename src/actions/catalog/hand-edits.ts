import { LeaseTaken } from '../../data/cassandra/leases.ts';
import { type Catalog, changesTrack, type Edit, editedTrackId } from '../../music/catalog.ts';
import { type ChangeId, derivedTrackId, type GuildId, type TrackId, uuidOfText } from '../../music/ids.ts';
import { differClearly } from '../../music/tracks/song.ts';
import { fitsKeys, TOO_LONG_TO_STORE, type Track, withoutStale } from '../../music/tracks/track.ts';
import type { TrackDetails } from '../../music/tracks/track-fields.ts';
import { Refusal, StorageRefused } from '../../support/errors.ts';
import { KeyedMutex } from '../../support/keyed-mutex.ts';
import type { Deps } from '../context.ts';
import { refuseTooManyTracks } from './limits.ts';
import { editsToUndo } from './undo.ts';
import { withCatalogWriter } from './writer.ts';

const WAIT_FOR_LEASE_MS = 1000;
const BUSY =
  'The catalogue is being changed by an import, an upload or an upgrade, so nothing was changed by hand. Try again when /catalog status says it has finished.';
export const TRACK_GONE = 'That track is no longer in the catalogue. Look for it with /tracks search.';

export interface HandEdit {
  guildId: GuildId;
  id: ChangeId;
}

const mutex = new KeyedMutex();

/** Makes the edits as one change, which an import's undo leaves alone. A repeat returns those of the first time. */
export async function editTracks(
  { store }: Deps,
  { guildId, id }: HandEdit,
  decide: (catalog: Catalog) => Promise<Edit<Track>[]>,
): Promise<Edit<Track>[]> {
  const write = () =>
    withCatalogWriter(store, guildId, WAIT_FOR_LEASE_MS, async (writer) => {
      const earlier = await store.catalogs.changeById(guildId, id);
      if (earlier) return (await store.catalogs.planOf(earlier)).tracks;
      if (writer.pending) throw new Refusal(BUSY);
      const edits = await decide(writer.catalog);
      if (edits.some(({ after }) => after && !fitsKeys(after)))
        throw new Refusal(`Nothing was saved. The names are ${TOO_LONG_TO_STORE}. Shorten them.`);
      if (!edits.some(changesTrack)) return edits;
      await writer.write({ id, kind: 'edit', base: writer.catalog, edits }).catch(async (error: unknown) => {
        if (!(error instanceof StorageRefused)) throw error;
        await writer.abandon();
        throw new Refusal(`Nothing was saved. ${error.message} Tell whoever hosts the bot.`);
      });
      return edits;
    });
  try {
    return await mutex.runExclusive(guildId, write);
  } catch (error) {
    throw error instanceof LeaseTaken ? new Refusal(BUSY) : error;
  }
}

const editByHand = async (deps: Deps, edit: HandEdit, decide: (catalog: Catalog) => Promise<Edit<Track>>) =>
  (await editTracks(deps, edit, async (catalog) => [await decide(catalog)]))[0] as Edit<Track>;

async function refuseTwin({ store }: Deps, { catalogId }: Catalog, details: TrackDetails): Promise<void> {
  const namesakes = catalogId ? await store.tracks.byArtistAndTitle(catalogId, details) : [];
  if (
    namesakes.some(
      (track) => derivedTrackId(track) === derivedTrackId(details) && !differClearly(track, details),
    )
  ) {
    throw new Refusal(
      `“${details.title}” by ${details.artist} is already in the catalogue. Change it with /catalog edit.`,
    );
  }
}

async function requireTrack({ store }: Deps, { catalogId }: Catalog, id: TrackId): Promise<Track> {
  const track = catalogId && (await store.tracks.byId(catalogId, id));
  if (!track) throw new Refusal(TRACK_GONE);
  return track;
}

export function addTrack(deps: Deps, edit: HandEdit, details: TrackDetails): Promise<Edit<Track>> {
  return editByHand(deps, edit, async (catalog) => {
    refuseTooManyTracks(deps, catalog.tracks + 1);
    await refuseTwin(deps, catalog, details);
    const derived = derivedTrackId(details);
    // A track that was renamed since keeps the id that this name gives.
    const isTaken = (await deps.store.tracks.byIds(catalog.catalogId, [derived])).size > 0;
    return { before: null, after: { ...details, id: isTaken ? (uuidOfText(edit.id) as TrackId) : derived } };
  });
}

export function changeTrack(deps: Deps, edit: HandEdit, id: TrackId, details: Partial<TrackDetails>) {
  return editByHand(deps, edit, async (catalog) => {
    const before = await requireTrack(deps, catalog, id);
    const after = { ...withoutStale(before, details), ...details, id };
    if (derivedTrackId(before) !== derivedTrackId(after)) await refuseTwin(deps, catalog, after);
    return { before, after };
  });
}

export function removeTrack(deps: Deps, edit: HandEdit, id: TrackId): Promise<Edit<Track>> {
  return editByHand(deps, edit, async (catalog) => ({
    before: await requireTrack(deps, catalog, id),
    after: null,
  }));
}

/** Reverses one hand edit, if the track is still as that edit left it. */
export function revertHandEdit(deps: Deps, edit: HandEdit, target: ChangeId): Promise<Edit<Track>> {
  const { catalogs, tracks } = deps.store;
  return editByHand(deps, edit, async (catalog) => {
    const change = await catalogs.changeById(edit.guildId, target);
    const [made] = change?.kind === 'edit' ? await editsToUndo(deps.store, change) : [];
    if (!made)
      throw new Refusal('That change is too old to undo. Mend the track with /catalog edit or /catalog add.');
    const id = editedTrackId(made);
    const now = (await tracks.byIds(catalog.catalogId, [id])).get(id) ?? null;
    if (changesTrack({ before: made.after, after: now })) {
      throw new Refusal(
        'That track has changed since, so nothing was undone. Mend it with /catalog edit or /catalog add.',
      );
    }
    if (!now && made.before) await refuseTwin(deps, catalog, made.before);
    return { before: now, after: made.before };
  });
}
