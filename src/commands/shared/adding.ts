import { addEntries, addEntry } from '../../actions/playlists/entries.ts';
import type { PlaylistId } from '../../music/ids.ts';
import type { Track } from '../../music/track.ts';
import { added, addedSeveral } from '../../views/additions.ts';
import type { Addable } from '../lookup/link.ts';
import type { Context } from './context.ts';

/** Without a playlist, into the one that the member used last. */
export const addTrack = async (
  context: Context,
  playlistId: PlaylistId | null,
  { track, isInCatalog }: Addable,
) => added(await addEntry(context, context.caller, playlistId, track), isInCatalog);

/** As one change, into the playlist that the member used last. */
export const addSeveral = async (
  context: Context,
  tracks: Track[],
  about: { from?: string; notes?: string[] } = {},
) => addedSeveral(await addEntries(context, context.caller, tracks), about);
