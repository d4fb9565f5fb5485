import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { checkCollection, checkFfmpeg } from '../../../src/cli/shared/library-checks.ts';
import { openFolder } from '../../../src/library/folder/folder.ts';
import { parseSettings } from '../../../src/support/settings.ts';
import { scratchFolder } from '../../support/program.ts';
import { ffmpeg, lacks } from '../../support/programs.ts';

it('names a folder that is empty, or that no server may use', async () => {
  const MUSIC_DIR = scratchFolder();
  const check = (variables = {}) => {
    const settings = parseSettings({ MUSIC_DIR, ...variables });
    return checkCollection(openFolder(settings), settings);
  };
  await expect(check()).rejects.toThrow('The music folder is empty');
  writeFileSync(join(MUSIC_DIR, 'a.mp3'), '');
  expect(await check()).toContain('only the playground may use it');
  await expect(check({ DISCORD_TOKEN: 'token' })).rejects.toThrow('Set LIBRARY_GUILDS');
  expect(await check({ DISCORD_TOKEN: 'token', LIBRARY_GUILDS: '1,2' })).toContain('2 servers may use it');
});

it.each(['echo something else', 'exit 1'])('names an ffmpeg that does %s', async (script) => {
  const FFMPEG_PATH = join(scratchFolder(), 'ffmpeg');
  writeFileSync(FFMPEG_PATH, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  await expect(checkFfmpeg(parseSettings({ FFMPEG_PATH }))).rejects.toThrow('does not run as ffmpeg does');
});

it.skipIf(lacks({ ffmpeg }, "doctor's check of ffmpeg"))('passes a real ffmpeg', async () => {
  expect(await checkFfmpeg(parseSettings({ FFMPEG_PATH: ffmpeg }))).toMatch(/, version \S+\.$/);
});
