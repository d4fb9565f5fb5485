import type { Settings } from '../support/settings.ts';
import { FolderLibrary } from './folder/folder.ts';
import type { Library } from './library.ts';
import { SubsonicLibrary } from './subsonic/subsonic.ts';

/** Null if the settings name none. Nothing is read until the library is used. */
export function openLibrary(settings: Settings): Library | null {
  const {
    MUSIC_DIR,
    SUBSONIC_URL: url,
    SUBSONIC_USERNAME: username = '',
    SUBSONIC_PASSWORD: password = '',
  } = settings;
  if (MUSIC_DIR) return new FolderLibrary(MUSIC_DIR);
  return url ? new SubsonicLibrary({ url, username, password }) : null;
}
