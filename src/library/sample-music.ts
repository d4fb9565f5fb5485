import { packagePath } from '../support/package.ts';
import type { Settings } from '../support/settings.ts';
import { openCollections } from './registry.ts';

export const SAMPLE_MUSIC = packagePath('data/music');

/** Makes the packaged music the library of a playground that has no other. */
export const sampleMusicVariables = (given: Settings): Record<string, string> =>
  given.DISCORD_TOKEN || openCollections(given).size > 0 ? {} : { MUSIC_DIR: SAMPLE_MUSIC };

export const playsSampleMusic = ({ MUSIC_DIR }: Settings): boolean => MUSIC_DIR === SAMPLE_MUSIC;
