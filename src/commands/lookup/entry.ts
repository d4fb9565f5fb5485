import { refuseIfEmpty, refuseOutOfRange } from '../../actions/playlists/entries.ts';
import type { Choice, RawOptions } from '../../discord/interactions/handlers.ts';
import type { EntryId } from '../../music/ids.ts';
import { tidy } from '../../music/names.ts';
import type { Playlist } from '../../music/playlists/playlist.ts';
import { entryId } from '../../views/shared/routes.ts';
import type { Context } from '../shared/context.ts';
import { AmbiguousOption } from './ambiguous.ts';
import { pickNumbered, suggestNumbered, typedPosition } from './numbered.ts';
import { resolvePlaylist } from './playlist.ts';
import { typedText } from './typed-text.ts';

export const entryOption = typedText('Words of its title, or its position from 1');

export async function suggestEntries(
  typed: string,
  context: Context,
  { playlist: name }: RawOptions,
): Promise<Choice[]> {
  const playlist =
    typeof name === 'string' && (await resolvePlaylist(context, tidy(name), 'edit').catch(nullIfAmbiguous));
  return suggestNumbered(playlist ? await context.store.entries.listed(playlist) : [], typed);
}

function nullIfAmbiguous(error: unknown): null {
  if (error instanceof AmbiguousOption) return null;
  throw error;
}

/** The entry that a picked choice, a position or typed words mean. */
export async function resolveEntryId(context: Context, playlist: Playlist, typed: string): Promise<EntryId> {
  const picked = entryId.safeParse(typed).data;
  if (picked) return picked;
  const entries = await context.store.entries.listed(playlist);
  refuseIfEmpty(playlist, entries.length);
  const position = typedPosition(typed);
  if (position === null) return pickNumbered(entries, typed, '/playlist show');
  refuseOutOfRange(playlist, position, entries.length);
  return entries[position - 1]?.id as EntryId;
}
