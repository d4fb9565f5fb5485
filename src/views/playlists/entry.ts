import {
  type Button,
  button,
  card,
  type Message,
  type Modal,
  modal,
  row,
} from '../../discord/replies/message.ts';
import { escapeText, lines, subtext } from '../../discord/replies/text.ts';
import type { InteractionId, PlaylistId } from '../../music/ids.ts';
import { ownLink } from '../../music/links/links.ts';
import { hasPlaceholderTitle } from '../../music/links/own-track.ts';
import type { Entry, Playlist } from '../../music/playlists/playlist.ts';
import { UNKNOWN_ARTIST } from '../../music/tracks/credits.ts';
import { clip } from '../../support/clip.ts';
import { pageNumberAt } from '../../support/paging.ts';
import { formatNumber } from '../../support/words.ts';
import { routes } from '../shared/routes.ts';
import { listenOffer, trackName } from '../shared/track-text.ts';
import { NAME_WIDTH } from './changes.ts';

const MAX_HINT_LENGTH = 100;

/** Only for a link whose artist nobody has named. */
export const nameButton = (playlistId: PlaylistId, { id, track }: Entry): Button | null =>
  track.artist === UNKNOWN_ARTIST && ownLink(track)
    ? button('Name it', routes.nameEntry.id(playlistId, id), { style: 'Primary' })
    : null;

export function nameModal(playlistId: PlaylistId, { id, track }: Entry, opening: InteractionId): Modal {
  // Beside two ids there is no room for all of it.
  const tag = opening.slice(-8);
  return modal(routes.saveName.id(playlistId, id, tag), 'Name this track', [
    {
      name: 'artist',
      label: 'Artist',
      hint: clip(track.musicFile ?? '', MAX_HINT_LENGTH),
      value: track.artist === UNKNOWN_ARTIST ? '' : track.artist,
      required: true,
    },
    { name: 'title', label: 'Title', value: hasPlaceholderTitle(track) ? '' : track.title, required: true },
  ]);
}

export const nameModalFallback = (playlistId: PlaylistId, entry: Entry): Message =>
  card('plain', 'The form is ready.', row(nameButton(playlistId, entry)));

interface EntryPlace {
  playlist: Playlist;
  entry: Entry;
  position: number;
  entries: number;
}

/** With `undo`, it confirms a move. */
export function entryCard({ playlist, entry, position, entries }: EntryPlace, undo?: Button): Message {
  const move = (label: string, way: 'top' | 'up' | 'down' | 'end', disabled: boolean) =>
    button(label, routes.moveEntry.id(playlist.id, entry.id, way), { disabled });
  const listen = listenOffer(entry.track);
  return card(
    undo ? 'done' : 'plain',
    lines(
      trackName(entry.track, NAME_WIDTH),
      listen.text,
      subtext(
        `${undo ? 'Moved to' : 'At'} position ${position} of ${formatNumber(entries)} in ${escapeText(playlist.name)}`,
      ),
    ),
    row(
      move('To top', 'top', position === 1),
      move('Up', 'up', position === 1),
      move('Down', 'down', position === entries),
      move('To end', 'end', position === entries),
    ),
    row(
      undo,
      button('Remove', routes.removeEntry.id(playlist.id, entry.id)),
      nameButton(playlist.id, entry),
      listen.button,
      button('Back', routes.playlist.id(playlist.id, pageNumberAt(position), 'b')),
    ),
  );
}
