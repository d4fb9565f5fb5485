import type { Playlist } from '../../music/playlists/playlist.ts';
import { Refusal } from '../../support/errors.ts';
import type { Settings } from '../../support/settings.ts';
import { formatNumber, pluralize } from '../../support/words.ts';

export function refuseTooManyPlaylists(settings: Settings, owned: number, adding: number): void {
  const limit = settings.MAX_PLAYLISTS_PER_MEMBER;
  const room = Math.max(0, limit - owned);
  if (adding <= room) return;
  throw new Refusal(
    adding === 1
      ? `You have ${pluralize(limit, 'playlist')}, which is the limit. Make room with /playlist delete.`
      : `That would make ${pluralize(adding, 'playlist')}, and you have room for ${room} of the ${limit} that are the limit. None was made. Choose them one at a time, or make room with /playlist delete.`,
  );
}

const entryLimit = (settings: Settings) => pluralize(settings.MAX_PLAYLIST_ENTRIES, 'entry', 'entries');

export function refuseIfNoPlaylistHolds(settings: Settings, adding: number): void {
  if (adding <= settings.MAX_PLAYLIST_ENTRIES) return;
  throw new Refusal(
    `That is more tracks than a playlist can hold, since the limit is ${entryLimit(settings)}. None was added. Add a part of them, such as one album.`,
  );
}

export function refuseTooManyEntries(
  settings: Settings,
  { name }: Playlist,
  entries: number,
  adding: number,
): void {
  const room = settings.MAX_PLAYLIST_ENTRIES - entries;
  if (adding <= room) return;
  const limit = entryLimit(settings);
  const state =
    room > 0
      ? `has room for only ${formatNumber(room)} more, since the limit is ${limit}`
      : `has ${limit}, which is the limit`;
  throw new Refusal(`“${name}” ${state}. Remove some, or start another with /playlist create.`);
}
