import { execFile } from 'node:child_process';
import { mkdir } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import { promisify } from 'node:util';
import { ffmpeg } from '../programs.ts';

const CODECS = {
  '.mp3': 'libmp3lame',
  '.flac': 'flac',
  '.m4a': 'aac',
  '.ogg': 'libvorbis',
  '.opus': 'libopus',
  '.wav': 'pcm_s16le',
};

interface Tone {
  hz?: number;
  seconds?: number;
  /** The peak, as a share of full scale. */
  level?: number;
  sampleRate?: number;
  /** By ffmpeg's names: artist, title, album, album_artist, genre, date, disc, track, REPLAYGAIN_TRACK_GAIN. */
  tags?: Record<string, string | number>;
  /** The path of a picture to embed, in mp3, FLAC or m4a. */
  cover?: string;
  /** More of ffmpeg's output options, such as `['-frame_duration', '60']`. */
  options?: string[];
}

/** Writes a stereo sine wave in the format that the extension names. An m4a has its index last. Needs ffmpeg. */
export async function writeTone(path: string, tone: Tone = {}): Promise<string> {
  const { hz = 440, seconds = 1, level = 0.25, sampleRate = 48_000, tags = {}, cover, options = [] } = tone;
  await mkdir(dirname(path), { recursive: true });
  await promisify(execFile)(ffmpeg, [
    ...['-v', 'error', '-nostdin', '-y', '-f', 'lavfi'],
    // The source has an eighth of full scale.
    ...['-i', `sine=f=${hz}:r=${sampleRate}:d=${seconds},volume=${8 * level},pan=stereo|c0=c0|c1=c0`],
    ...(cover
      ? ['-i', cover, '-map', '0', '-map', '1', '-c:v', 'copy', '-disposition:v', 'attached_pic']
      : []),
    ...['-c:a', CODECS[extname(path).toLowerCase()]],
    ...Object.entries(tags).flatMap(([name, value]) => ['-metadata', `${name}=${value}`]),
    ...options,
    `file:${path}`,
  ]);
  return path;
}
