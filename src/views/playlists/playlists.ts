import { fitToLimits } from '../../discord/replies/fit.ts';
import {
  type Button,
  button,
  card,
  type Message,
  row,
  section,
  select,
} from '../../discord/replies/message.ts';
import {
  bold,
  escapeText,
  heading,
  joinWithDots,
  lines,
  type MemberNames,
  memberName,
  mention,
  subtext,
} from '../../discord/replies/text.ts';
import type { PlaylistId, TrackId, UserId } from '../../music/ids.ts';
import {
  ACCESS_WORDS,
  type AccessiblePlaylist,
  allows,
  type Entry,
  type Playlist,
  type PlaylistRole,
  type PlaylistSize,
  type Viewer,
} from '../../music/playlists/playlist.ts';
import { formatLength } from '../../music/tracks/lengths.ts';
import type { Track } from '../../music/tracks/track.ts';
import { clip } from '../../support/clip.ts';
import type { NumberedPage } from '../../support/paging.ts';
import { formatNumber, pluralize } from '../../support/words.ts';
import { numberedButtons, positionJump, rangeOf } from '../shared/paging.ts';
import { OPEN, routes } from '../shared/routes.ts';
import { playButton, trackDescription, trackName, trackRow } from '../shared/track-text.ts';

export const showButton = (id: PlaylistId, page = 0): Button =>
  button('Show playlist', routes.playlist.id(id, page, OPEN));

export function sizeText({ entries, seconds, timed }: PlaylistSize): string {
  const untimed = entries - timed;
  return joinWithDots(
    pluralize(entries, 'track'),
    timed > 0 && formatLength(seconds),
    timed > 0 && untimed > 0 && `${formatNumber(untimed)} of unknown length`,
  );
}

/** Plain text for a suggestion, which tells a shared playlist from the member's own of the same name. */
export function playlistLabel(
  { name, ownerName, role }: AccessiblePlaylist,
  room = Number.POSITIVE_INFINITY,
): string {
  const suffix = role === 'own' ? '' : ` (shared by ${clip(ownerName, 32)})`;
  return clip(name, room - suffix.length) + suffix;
}

const whose = ({ role, owner, ownerName }: AccessiblePlaylist) =>
  role !== 'own' && `shared by ${memberName(owner, ownerName)}${role === 'edit' ? ', you may edit' : ''}`;

export function playlistListPage(
  page: NumberedPage<AccessiblePlaylist & { size: PlaylistSize }>,
  member: UserId | null,
): Message {
  if (page.total === 0) {
    const hint =
      'You have no playlists yet. `/playlist add` starts one with a track, and `/playlist create` with a name.';
    return card(
      'plain',
      member
        ? `${mention(member)} has shared no playlist with you here. They can with \`/playlist share\`.`
        : hint,
    );
  }
  return fitToLimits((width) =>
    card(
      'plain',
      lines(
        heading(`Playlists${member ? ` of ${mention(member)}` : ''}`),
        subtext(joinWithDots(pluralize(page.total, 'playlist'), rangeOf(page))),
      ),
      ...page.items.map((playlist) =>
        section(
          lines(bold(playlist.name, width), subtext(joinWithDots(sizeText(playlist.size), whose(playlist)))),
          button('Show', routes.playlist.id(playlist.id, 0, OPEN)),
        ),
      ),
      numberedButtons(page, (number, tag) => routes.playlists.id(member, number, tag)),
    ),
  );
}

export const playlistPicker = (track: Track, page: NumberedPage<AccessiblePlaylist>): Message =>
  fitToLimits((width) =>
    card(
      'plain',
      lines(`Add ${trackName(track, width)} to…`, subtext('`/playlist create` makes another playlist.')),
      ...page.items.map((playlist) =>
        section(
          joinWithDots(bold(playlist.name, width), whose(playlist)),
          button('Add', routes.add.id(track.id, playlist.id)),
        ),
      ),
      numberedButtons(page, (number, tag) => routes.addTo.id(track.id, number, tag)),
    ),
  );

export interface PlaylistPage {
  playlist: Playlist & { role: PlaylistRole };
  size: PlaylistSize;
  page: NumberedPage<Entry>;
  viewer: Viewer;
  names: MemberNames;
  playable: ReadonlySet<TrackId>;
}

const MAX_EDITORS_SHOWN = 25;

/** Those whom a page names, the most prominent first. */
export const membersOn = ({ playlist, page }: Pick<PlaylistPage, 'playlist' | 'page'>): (UserId | null)[] => [
  playlist.owner,
  ...page.items.map(({ addedBy }) => addedBy),
  ...(playlist.role === 'own' ? playlist.editors.slice(0, MAX_EDITORS_SHOWN) : []),
];

function sharingText({ playlist, viewer }: PlaylistPage, named: (id: UserId) => string): string {
  const access = viewer.guildId && playlist.shares[viewer.guildId];
  const elsewhere = Object.keys(playlist.shares).length - (access ? 1 : 0);
  if (playlist.role !== 'own')
    return joinWithDots(`by ${named(playlist.owner)}`, playlist.role === 'edit' && 'you may edit');
  const editors = playlist.editors.slice(0, MAX_EDITORS_SHOWN).map(named).join(', ');
  const others =
    elsewhere > 0 && `shared with ${pluralize(elsewhere, viewer.guildId ? 'other server' : 'server')}`;
  return joinWithDots(access && ACCESS_WORDS[access], others, editors && `editors: ${editors}`) || 'private';
}

/** `posted` is the version for the channel, without the buttons that depend on who is looking. */
export function playlistPage(shown: PlaylistPage, { posted = false } = {}): Message {
  const { playlist, size, page, viewer, names } = shown;
  const named = (id: UserId, width: number) => memberName(id, names.get(id), width);
  const isJoint =
    playlist.editors.length > 0 ||
    Object.keys(playlist.shares).length > 0 ||
    page.items.some(({ addedBy }) => addedBy !== playlist.owner);
  const adder = ({ addedBy }: Entry, width: number) =>
    isJoint ? `added by ${addedBy ? named(addedBy, width) : 'a former member'}` : null;
  const isOpenToEdits = viewer.guildId !== null && playlist.shares[viewer.guildId] === 'edit';
  const sharing = (width: number) =>
    posted
      ? `by ${named(playlist.owner, width)} · shared with this server for ${isOpenToEdits ? 'editing' : 'viewing'}`
      : sharingText(shown, (id) => named(id, width));
  const mayEdit = !posted && allows(playlist.role, 'edit');
  const isOwners = !posted && playlist.role === 'own';
  const mayPost =
    !posted && viewer.guildId !== null && (playlist.role === 'own' || viewer.guildId in playlist.shares);
  const routeTo = (number: number, tag: string) => routes.playlist.id(playlist.id, number, tag);
  const tracks = page.items.map(({ track }) => track);
  const choices = page.items.map(({ id, track }, index) => ({
    label: `${page.offset + index + 1}. ${track.title}`,
    description: trackDescription(track, tracks),
    value: id,
  }));
  return fitToLimits((width) =>
    card(
      'plain',
      lines(
        heading(escapeText(playlist.name)),
        subtext(joinWithDots(sizeText(size), sharing(width), rangeOf(page))),
      ),
      page.items
        .map((entry, index) =>
          trackRow(entry.track, tracks, width, {
            before: `${page.offset + index + 1}\\. `,
            after: adder(entry, width),
            isPlayable: shown.playable.has(entry.track.id),
          }),
        )
        .join('\n') || `Nothing here yet.${mayEdit ? ' Put a track in with `/playlist add`.' : ''}`,
      numberedButtons(page, routeTo),
      positionJump(page, routeTo),
      mayEdit &&
        choices.length > 0 &&
        select(routes.entry.id(playlist.id), 'Move or remove an entry…', choices),
      row(
        viewer.guildId !== null && size.entries > 0 && playButton('playlist', playlist.id),
        isOwners && viewer.guildId !== null && button('Share', routes.share.id(playlist.id, null)),
        mayEdit && size.entries > 1 && button('Sort', routes.sort.id(playlist.id, null)),
        isOwners && size.entries > 0 && button('Export', routes.exportPlaylist.id(playlist.id, null)),
        mayPost && button('Post to channel', routes.postPlaylist.id(playlist.id)),
        (posted || playlist.role !== 'own') && button('Copy', routes.copyPlaylist.id(playlist.id)),
      ),
    ),
  );
}
