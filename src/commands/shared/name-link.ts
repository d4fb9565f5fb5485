import { requirePlaylist } from '../../actions/playlists/access.ts';
import { nameEntry, requireEntry } from '../../actions/playlists/entries.ts';
import { bold } from '../../discord/replies/text.ts';
import type { EntryId, PlaylistId } from '../../music/ids.ts';
import { ownLink } from '../../music/links/links.ts';
import { linkTrack } from '../../music/links/own-track.ts';
import { tidy } from '../../music/names.ts';
import { Refusal } from '../../support/errors.ts';
import { changed, NAME_WIDTH } from '../../views/playlists/changes.ts';
import { nameModal, nameModalFallback } from '../../views/playlists/entry.ts';
import { routes } from '../../views/shared/routes.ts';
import { trackName } from '../../views/shared/track-text.ts';
import { checkedOwnTrack } from '../lookup/addable.ts';
import { inCatalogOrOwn } from '../lookup/link.ts';
import { type Context, findCatalog } from './context.ts';
import { component } from './define.ts';

async function requireLinkEntry(context: Context, playlistId: PlaylistId, entryId: EntryId) {
  const playlist = await requirePlaylist(context.store, context.caller, playlistId, 'edit');
  const entry = await requireEntry(context, playlist, entryId);
  const link = ownLink(entry.track);
  if (!link) throw new Refusal('Only an entry that was added as a link can be named.');
  return { entry, link };
}

/** The "Name it" button of an entry that is only a link, and its modal. */
export const nameLinkComponents = [
  component(routes.nameEntry, async ([playlistId, entryId], context) => {
    const { entry } = await requireLinkEntry(context, playlistId, entryId);
    return {
      modal: nameModal(playlistId, entry, context.caller.interactionId),
      fallback: nameModalFallback(playlistId, entry),
    };
  }),
  component(routes.saveName, async ([playlistId, entryId], context, { fields }) => {
    const { link } = await requireLinkEntry(context, playlistId, entryId);
    const [artist, title] = [tidy(fields.artist ?? ''), tidy(fields.title ?? '')];
    if (!artist || !title) throw new Refusal('A name needs both an artist and a title. Press Name it again.');
    const own = checkedOwnTrack(context, linkTrack(link, { artist, title }));
    const { track } = await inCatalogOrOwn(context, await findCatalog(context), own);
    const named = await nameEntry(context, context.caller, playlistId, entryId, track);
    return changed(
      named,
      `That link in ${bold(named.playlist.name)} is now ${trackName(track, NAME_WIDTH)}.`,
    );
  }),
];
