import type { Settings } from '../support/settings.ts';
import { FILE } from './folder/audio.ts';
import { openFolder } from './folder/folder.ts';
import type { AudioSource, Collection } from './source.ts';
import { SUBSONIC } from './subsonic/song.ts';
import { openSubsonic } from './subsonic/subsonic.ts';
import { UPLOAD } from './uploads/audio.ts';
import { openUploads, type UploadedFiles } from './uploads/source.ts';
import { LINKED, openLinked } from './web/linked.ts';
import { openRadio, RADIO } from './web/radio.ts';

export const HOW_TO_ADD_COLLECTIONS = 'Set MUSIC_DIR or SUBSONIC_URL to play your own music.';
export const NO_COLLECTIONS =
  'This bot has no music library. Whoever hosts it can set MUSIC_DIR to a folder of music, or SUBSONIC_URL to a Subsonic server.';

/** By the prefix of a track's `audio`. Nothing is read until a source is used. */
export type Sources<Source extends AudioSource = AudioSource> = ReadonlyMap<string, Source>;

/** The host's own music, as far as the settings name any. */
export function openCollections(settings: Settings): Sources<Collection> {
  const opened = { [FILE]: openFolder(settings), [SUBSONIC]: openSubsonic(settings) };
  return new Map(Object.entries(opened).flatMap(([prefix, source]) => (source ? [[prefix, source]] : [])));
}

export const openSources = (settings: Settings, uploads: UploadedFiles): Sources =>
  new Map<string, AudioSource>([
    ...openCollections(settings),
    [UPLOAD, openUploads(uploads)],
    [LINKED, openLinked(settings)],
    [RADIO, openRadio(settings)],
  ]);
