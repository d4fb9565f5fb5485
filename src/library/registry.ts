import type { Settings } from '../support/settings.ts';
import { FILE } from './folder/audio.ts';
import { openFolder } from './folder/folder.ts';
import type { AudioSource } from './source.ts';
import { SUBSONIC } from './subsonic/song.ts';
import { openSubsonic } from './subsonic/subsonic.ts';

/** By the prefix of a track's `audio`. A source that the settings leave out opens as null. */
const REGISTRY: Record<string, (settings: Settings) => AudioSource | null> = {
  [FILE]: openFolder,
  [SUBSONIC]: openSubsonic,
};

export const HOW_TO_ADD_SOURCES = 'Set MUSIC_DIR or SUBSONIC_URL to play your own music.';
export const NO_SOURCES =
  'This bot has no music library. Whoever hosts it can set MUSIC_DIR to a folder of music, or SUBSONIC_URL to a Subsonic server.';

/** The sources that the host has set up, by prefix. */
export type Sources = ReadonlyMap<string, AudioSource>;

/** Nothing is read until a source is used. */
export const openSources = (settings: Settings): Sources =>
  new Map(
    Object.entries(REGISTRY).flatMap(([prefix, open]) => {
      const source = open(settings);
      return source ? [[prefix, source]] : [];
    }),
  );
