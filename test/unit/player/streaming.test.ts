import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { openSubsonic } from '../../../src/library/subsonic/subsonic.ts';
import { decoderOf } from '../../../src/player/audio/decode.ts';
import { withRetries } from '../../../src/player/audio/retry.ts';
import { SAMPLES_PER_MS, samplesIn } from '../../../src/player/audio/sound.ts';
import { parseSettings } from '../../../src/support/settings.ts';
import { mockSubsonic } from '../../support/playback/subsonic.ts';
import { writeTone } from '../../support/playback/tone-files.ts';
import { scratchFolder } from '../../support/program.ts';
import { ffmpeg, lacks } from '../../support/programs.ts';

const HOUR_MS = 3_600_000;
const decoding = (fromMs) => ({
  audio: 'subsonic:1',
  fromMs,
  signal: new AbortController().signal,
  onGains() {},
});

/** A Subsonic server with one song. While `isAway` it drops every request, and `cutAt` is where a download breaks once. */
async function serveSong(path, { program = ffmpeg } = {}) {
  const file = readFileSync(path);
  const state = { starts: [], isAway: false, cutAt: null, onCut() {} };
  const { variables } = await mockSubsonic(({ format }, { headers }, response) => {
    if (state.isAway) return void response.destroy();
    if (!format) return { song: { id: '1', suffix: extname(path).slice(1), replayGain: {} } };
    const from = Number(/\d+/.exec(headers.range ?? '0')[0]);
    state.starts.push(from / file.length);
    response.writeHead(headers.range ? 206 : 200, {
      'content-length': file.length - from,
      ...(headers.range && { 'content-range': `bytes ${from}-${file.length - 1}/${file.length}` }),
    });
    // Any file is first read without a range, to see whether it is Opus.
    if (state.cutAt === null || !(headers.range || path.endsWith('.opus')))
      return void response.end(file.subarray(from));
    response.write(file.subarray(from, file.length * state.cutAt), () => {
      state.onCut();
      response.socket.end();
    });
    state.cutAt = null;
  });
  const library = openSubsonic(parseSettings(variables));
  return Object.assign(state, { source: withRetries(decoderOf(library, program), library) });
}

async function soundsOf(parts) {
  const sounds = [];
  for await (const part of parts) sounds.push(...part);
  return sounds;
}
const msOf = (sounds) => samplesIn(sounds) / SAMPLES_PER_MS;

describe.skipIf(lacks({ ffmpeg }, 'decoding from a Subsonic server'))('a song on a Subsonic server', () => {
  async function threeHours(format) {
    const folder = scratchFolder();
    const [minute, whole] = ['minute', 'whole'].map((name) => join(folder, `${name}.${format}`));
    await writeTone(minute, { seconds: 60, sampleRate: 8000, options: ['-b:a', '8k'] });
    await promisify(execFile)(ffmpeg, [
      '-stream_loop',
      '200',
      '-i',
      minute,
      '-t',
      '3:00:00',
      '-c',
      'copy',
      whole,
    ]);
    return whole;
  }

  it.each(['mp3', 'opus'])('in %s is sought by a jump, three hours in', async (format) => {
    const { source, starts } = await serveSong(await threeHours(format));
    const sounds = await soundsOf(source(decoding(3 * HOUR_MS - 60_000), () => {}));
    expect(Math.abs(msOf(sounds) - 60_000)).toBeLessThan(3000);
    expect(starts.filter((start) => start > 0.9 && start < 0.995)).not.toEqual([]);
  });

  it('in Opus goes on from its place after the connection is closed, without ffmpeg', async () => {
    const path = await writeTone(join(scratchFolder(), 'a.opus'), { seconds: 20 });
    const server = await serveSong(path, { program: null });
    const whole = await soundsOf(server.source(decoding(0), () => {}));
    server.cutAt = 0.5;
    expect(await soundsOf(server.source(decoding(0), () => {}))).toEqual(whole);
    expect([msOf(whole) >= 20_000, server.starts]).toEqual([true, [0, 0, 0]]);
  });

  it.each(['flac', 'mp3', 'opus'])(
    'in %s waits out an outage in its middle, and says why',
    async (format) => {
      const server = await serveSong(await writeTone(join(scratchFolder(), `a.${format}`), { seconds: 20 }));
      server.cutAt = 0.5;
      server.onCut = () => {
        server.isAway = true;
      };
      const reasons = [];
      const sounds = await soundsOf(
        server.source(decoding(0), (reason) => {
          server.isAway = reasons.push(reason) < 3;
        }),
      );
      expect(Math.abs(msOf(sounds) - 20_000)).toBeLessThan(50);
      expect(reasons).toEqual(
        Array(3).fill(expect.stringContaining('The Subsonic server cannot be reached')),
      );
    },
  );
});

it('takes a long seek for no stall while bytes arrive', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  async function* slowSeek(_, onInput) {
    for (let seconds = 0; seconds < 60; seconds += 5)
      await new Promise((resolve) => setTimeout(resolve, 5000)).then(onInput);
    yield ['sound'];
  }
  const check = vi.fn();
  const sounds = soundsOf(withRetries(slowSeek, { check })(decoding(HOUR_MS), () => {}));
  await vi.advanceTimersByTimeAsync(61_000);
  expect(check).not.toHaveBeenCalled();
  expect(await sounds).toEqual(['sound']);
});
