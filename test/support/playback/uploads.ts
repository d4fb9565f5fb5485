import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAMPLE_MUSIC } from '../../../src/library/sample-music.ts';
import { scratchFolder } from '../program.ts';
import { writeTone } from './tone-files.ts';

/** Matches an upload's reply once the worker has made its last edit. */
export const UPLOAD_ENDED = /^(?![\s\S]*[█░])/;

/** It needs no ffmpeg, and has tags and a cover. */
export const SAMPLE_OPUS = {
  name: 'sample.opus',
  data: readFileSync(join(SAMPLE_MUSIC, 'Johannes Brahms/Five Songs/01 Lullaby.opus')),
};

/** An attachment. */
export async function toneFile(name, tone = {}) {
  const path = await writeTone(join(scratchFolder(), name), { seconds: 3, ...tone });
  return { name, data: readFileSync(path) };
}

export const uploadFile = async (member, file, options = {}) =>
  (await member.run('upload', { file: await file, ...options })).until(UPLOAD_ENDED, { timeout: 45_000 });

/** A server without a library, whose member Ann listens in its voice channel. */
export function listeningIn({ guild, ann, ...others }) {
  const channel = guild.voiceChannel({ name: 'Lounge' });
  return { guild, ann, ...others, channel, ear: ann.joinVoice(channel) };
}
