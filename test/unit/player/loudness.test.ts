import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { decodeWithFfmpeg } from '../../../src/player/audio/ffmpeg.ts';
import { LoudnessMeter } from '../../../src/player/audio/loudness.ts';
import { packagePath } from '../../../src/support/package.ts';
import { ffmpeg, lacks } from '../../support/programs.ts';

const pieces = readdirSync(packagePath('data/music'), { recursive: true }).filter((path) =>
  path.endsWith('.opus'),
);

describe.skipIf(lacks({ ffmpeg }, 'measuring loudness'))("agrees with ffmpeg's meter", () => {
  it.each(pieces.slice(0, 3))('on %s', async (piece) => {
    const input = `file:${packagePath(`data/music/${piece}`)}`;
    const meter = new LoudnessMeter();
    for await (const [samples] of decodeWithFfmpeg(
      ffmpeg,
      { input, fromMs: 0 },
      new AbortController().signal,
    ))
      meter.add(samples);
    const { stderr } = spawnSync(ffmpeg, ['-i', input, '-af', 'ebur128=dualmono=1', '-f', 'null', '-']);
    expect(Math.abs(meter.lufs - Number(/Integrated loudness:\s+I:\s+(\S+)/.exec(stderr)[1]))).toBeLessThan(
      0.2,
    );
  });
});

it('gives silence no loudness', () => {
  const meter = new LoudnessMeter();
  meter.add(new Int16Array(96_000));
  expect(meter).toMatchObject({ lufs: null, measuredMs: 1000 });
});
