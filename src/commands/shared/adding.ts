import { TRACK_GONE } from '../../actions/catalog/hand-edits.ts';
import { addEntries, addEntry } from '../../actions/playlists/entries.ts';
import { routeNameOf } from '../../discord/interactions/route.ts';
import type { PlaylistId, TrackId } from '../../music/ids.ts';
import type { Track } from '../../music/tracks/track.ts';
import { Refusal } from '../../support/errors.ts';
import { type AboutSeveral, addedOne, addedSeveral } from '../../views/playlists/additions.ts';
import { routes } from '../../views/shared/routes.ts';
import type { Addable } from '../lookup/link.ts';
import { type Context, requireCatalog } from './context.ts';

/** Without a playlist, into the one that the member used last. */
export const addOne = async (
  context: Context,
  playlistId: PlaylistId | null,
  { track, isInCatalog }: Addable,
) => addedOne(await addEntry(context, context.caller, playlistId, track), isInCatalog);

/** As one change, into the playlist that the member used last. */
export const addSeveral = async (context: Context, tracks: Track[], about: AboutSeveral = {}) =>
  addedSeveral(await addEntries(context, context.caller, tracks), about);

/** The tracks that a message's Add buttons would add. */
export const tracksOnButtons = (buttonIds: string[]): TrackId[] =>
  buttonIds
    .filter((id) => routeNameOf(id) === routes.add.name)
    .flatMap((id) => routes.add.read(id)?.[0] ?? []);

/** Adds those that the catalogue still has. */
export async function addByIds(context: Context, ids: TrackId[]) {
  const { catalogId } = await requireCatalog(context);
  const tracks = [...(await context.store.tracks.byIds(catalogId, ids)).values()];
  if (tracks.length > 1) return addSeveral(context, tracks);
  if (tracks[0]) return addOne(context, null, { track: tracks[0], isInCatalog: true });
  throw new Refusal(
    ids.length > 1 ? 'None of those tracks is in the catalogue any more. Search again.' : TRACK_GONE,
  );
}
