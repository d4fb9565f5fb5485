import { accessiblePlaylists, requirePlaylist } from '../../actions/playlists/access.ts';
import type { Choice, RawOptions } from '../../discord/interactions/handlers.ts';
import { MAX_OPTIONS } from '../../discord/replies/message.ts';
import type { PlaylistId, UserId } from '../../music/ids.ts';
import { caseless } from '../../music/names.ts';
import { type AccessiblePlaylist, allows, type PlaylistRole } from '../../music/playlists/playlist.ts';
import { searchList } from '../../search/matching/list-search.ts';
import { playlistLabel } from '../../views/playlists/playlists.ts';
import type { Offer } from '../../views/shared/offers.ts';
import { playlistId } from '../../views/shared/routes.ts';
import type { Context } from '../shared/context.ts';
import { MAX_OFFERS, pickOne, withoutGuess } from './ambiguous.ts';
import { asChoices, isNameOf } from './choices.ts';
import { typedText } from './typed-text.ts';

export const playlistOption = typedText('Which playlist');

const offerOf = (playlist: AccessiblePlaylist): Offer => ({
  label: playlistLabel(playlist),
  shorten: (max) => playlistLabel(playlist, max),
  value: playlist.id,
});

export async function playlistsOf(
  { store, caller }: Context,
  owner?: UserId | null,
): Promise<AccessiblePlaylist[]> {
  return (await accessiblePlaylists(store, caller)).filter((playlist) => !owner || playlist.owner === owner);
}

export const suggestPlaylists =
  (needed: PlaylistRole) =>
  async (typed: string, context: Context, { member }: RawOptions): Promise<Choice[]> => {
    // Only /playlist show narrows by member: elsewhere that option names an editor.
    const owner = needed === 'view' && typeof member === 'string' ? (member as UserId) : null;
    const usable = (await playlistsOf(context, owner)).filter(({ role }) => allows(role, needed));
    return asChoices(searchList(usable, typed, playlistLabel, MAX_OPTIONS).hits.map(offerOf));
  };

/** The playlist that a picked choice or a typed name means. Whoever uses it checks access. */
export async function resolvePlaylistId(
  context: Context,
  typed: string,
  owner?: UserId,
): Promise<PlaylistId> {
  const { store, caller } = context;
  const picked = playlistId.safeParse(typed).data;
  if (picked) return picked;
  const isNamed = (name: string) => caseless(name) === caseless(typed);
  // The member's own wins over a shared one of the same name.
  const own = owner && owner !== caller.userId ? [] : await store.playlists.ownedBy(caller.userId);
  const ownId = own.find(({ name }) => isNamed(name))?.id;
  if (ownId) return ownId;
  const playlists = await playlistsOf(context, owner);
  const [named, ...rivals] = playlists.filter(
    (playlist) =>
      [playlist.name, playlistLabel(playlist)].some(isNamed) || isNameOf(offerOf(playlist), typed),
  );
  if (named && rivals.length === 0) return named.id;
  const wayForward =
    playlists.length > 0 ? '/playlist list shows those you can open.' : 'Make one with /playlist create.';
  const found = searchList(playlists, typed, playlistLabel, MAX_OFFERS);
  return pickOne('playlist', typed, withoutGuess(found), offerOf, wayForward).id;
}

export async function resolvePlaylist(context: Context, typed: string, needed: PlaylistRole, owner?: UserId) {
  return requirePlaylist(
    context.store,
    context.caller,
    await resolvePlaylistId(context, typed, owner),
    needed,
  );
}
