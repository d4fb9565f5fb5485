import { packagePath } from '../support/package.ts';
import type { Settings } from '../support/settings.ts';
import { openSources } from './registry.ts';
import { collectionsAmong } from './source.ts';

const SAMPLE_MUSIC = packagePath('data/music');

/** Makes the packaged music the library of a playground that has no other. */
export const sampleMusicVariables = (given: Settings): Record<string, string> =>
  given.DISCORD_TOKEN || collectionsAmong(openSources(given).values()).length > 0
    ? {}
    : { MUSIC_DIR: SAMPLE_MUSIC };

export const playsSampleMusic = ({ MUSIC_DIR }: Settings): boolean => MUSIC_DIR === SAMPLE_MUSIC;
