import type { Settings } from '../support/settings.ts';
import { FolderLibrary } from './folder/folder.ts';
import type { Library } from './library.ts';

/** Null if the settings name none. Nothing is read until the library is used. */
export function openLibrary(settings: Settings): Library | null {
  return settings.MUSIC_DIR ? new FolderLibrary(settings.MUSIC_DIR) : null;
}
