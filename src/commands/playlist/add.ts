import { requirePlaylist } from '../../actions/playlists/access.ts';
import { nameEntry, requireEntry } from '../../actions/playlists/entries.ts';
import { update } from '../../discord/handlers.ts';
import { card, row } from '../../discord/message.ts';
import { routeNameOf } from '../../discord/route.ts';
import { bold } from '../../discord/text.ts';
import type { EntryId, PlaylistId, TrackId } from '../../music/ids.ts';
import { ownLink } from '../../music/links.ts';
import { tidy } from '../../music/names.ts';
import { linkTrack } from '../../music/own-track.ts';
import { allows } from '../../music/playlist.ts';
import type { Track } from '../../music/track.ts';
import { Refusal } from '../../support/errors.ts';
import { pageOf } from '../../support/paging.ts';
import { nameForm } from '../../views/additions.ts';
import { changed, NAME_WIDTH } from '../../views/changes.ts';
import { nameButton, playlistPicker } from '../../views/playlists.ts';
import { routes } from '../../views/routes.ts';
import { trackName } from '../../views/track-text.ts';
import { checkedOwnTrack, resolveAddable, suggestAddable } from '../lookup/addable.ts';
import { inCatalogOrOwn } from '../lookup/link.ts';
import { playlistsOf, resolvePlaylistId, suggestPlaylists } from '../lookup/playlist.ts';
import { requireTrack } from '../lookup/track.ts';
import { requireTrackSource } from '../lookup/track-source.ts';
import { typedText } from '../lookup/typed-text.ts';
import { addSeveral, addTrack } from '../shared/adding.ts';
import { type Context, requireCatalog } from '../shared/context.ts';
import { command, component, paged } from '../shared/define.ts';

const addById = async (context: Context, playlistId: PlaylistId | null, trackId: TrackId) =>
  addTrack(context, playlistId, { track: await requireTrack(context, trackId), isInCatalog: true });

async function linkEntry(context: Context, playlistId: PlaylistId, entryId: EntryId) {
  const entry = await requireEntry(
    context,
    await requirePlaylist(context.store, context.caller, playlistId, 'edit'),
    entryId,
  );
  const link = ownLink(entry.track);
  if (!link) throw new Refusal('Only an entry that was added as a link can be named.');
  return { entry, link };
}

export const playlistAdd = command({
  name: 'playlist add',
  summary: 'Add a track to a playlist',
  example: 'track:abba waterloo',
  options: {
    track: typedText('Words of the title or artist, a link, or Artist - Title'),
    playlist: typedText('Which playlist. Left out: the one you used last').optional(),
  },
  autocomplete: { track: suggestAddable, playlist: suggestPlaylists('edit') },
  async run(options, context) {
    const playlistId = options.playlist ? await resolvePlaylistId(context, options.playlist) : null;
    return addTrack(context, playlistId, await resolveAddable(context, options.track));
  },
  components: [
    component(routes.add, async ([trackId, playlistId], context) => {
      const message = await addById(context, playlistId, trackId);
      // A list of tracks stays for the next Add; the picker of playlists has served.
      return playlistId ? update(message) : message;
    }),
    component(routes.addTo, async ([trackId, number, tag], context) => {
      const editable = (await playlistsOf(context)).filter(({ role }) => allows(role, 'edit'));
      return editable.length === 0
        ? addById(context, null, trackId)
        : paged(tag, playlistPicker(await requireTrack(context, trackId), pageOf(editable, number)));
    }),
    component(routes.addAll, async ([kind, id], context) => {
      const { name, source } = await requireTrackSource(context, kind, id);
      const tracks: Track[] = [];
      for await (const page of 'list' in source ? [source.list] : source.pages)
        if (tracks.push(...page) > context.settings.MAX_PLAYLIST_ENTRIES) break;
      return addSeveral(context, tracks, { from: name });
    }),
    // The page's own Add buttons say what it shows, whatever the same search would find by now.
    component(routes.addPage, async (_, context, { buttonIds }) => {
      const ids = buttonIds.flatMap(
        (id) => (routeNameOf(id) === routes.add.name && routes.add.read(id)?.[0]) || [],
      );
      const tracks = await context.store.tracks.byIds((await requireCatalog(context)).catalogId, ids);
      if (tracks.size === 0)
        throw new Refusal('None of those tracks is in the catalogue any more. Search again.');
      return addSeveral(context, [...tracks.values()]);
    }),
    component(routes.nameEntry, async ([playlistId, entryId], context) => {
      const { entry } = await linkEntry(context, playlistId, entryId);
      return {
        modal: nameForm(playlistId, entry, context.caller.interactionId.slice(-8)),
        fallback: card('plain', 'The form is ready.', row(nameButton(playlistId, entry))),
      };
    }),
    component(routes.saveName, async ([playlistId, entryId], context, { fields }) => {
      const { link } = await linkEntry(context, playlistId, entryId);
      const [artist, title] = [tidy(fields.artist ?? ''), tidy(fields.title ?? '')];
      if (!artist || !title)
        throw new Refusal('A name needs both an artist and a title. Press Name it again.');
      const { track } = await inCatalogOrOwn(
        context,
        checkedOwnTrack(context, linkTrack(link, { artist, title })),
      );
      const named = await nameEntry(context, context.caller, playlistId, entryId, track);
      return changed(
        named,
        `That link in ${bold(named.playlist.name)} is now ${trackName(track, NAME_WIDTH)}.`,
      );
    }),
  ],
});
