import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { opusFrames } from '../../../src/library/ogg-opus.ts';
import { cardOf, rowFor, usePlayback } from '../../support/playback/playback.ts';
import { envelopeOf, samplesOf } from '../../support/playback/tones.ts';
import { ffmpeg, lacks } from '../../support/programs.ts';

const gains = (track, album) => ({
  REPLAYGAIN_TRACK_GAIN: `${track} dB`,
  ...(album && { REPLAYGAIN_ALBUM_GAIN: `${album} dB` }),
});
const filtered = (filter) => ['-af', filter];
/** One tone of 4 s as two files, cut in the middle of a wave and of a frame. */
const cutInTwo = (name, tone, tags = [{}, {}], filter = 'anull') =>
  Object.fromEntries(
    ['end_sample=88453', 'start_sample=88453'].map((cut, at) => [
      `${name}${at + 1}.flac`,
      {
        seconds: 4,
        sampleRate: 44_100,
        ...tone,
        tags: tags[at],
        options: filtered(`${filter},atrim=${cut}`),
      },
    ]),
  );

const dbOf = (factor) => 20 * Math.log10(factor);
const heardSamples = ({ frames }) => samplesOf(frames.map(({ opus }) => opus));
/** Without the tenth of a second at each end. */
const heardEnvelope = (ear) => envelopeOf(heardSamples(ear)).slice(40, -40);
const spreadOf = (values) => Math.max(...values) - Math.min(...values);

describe.skipIf(lacks({ ffmpeg }, 'the quality of sound')).concurrent('the sound', () => {
  const { folder, listeningServer } = usePlayback({
    'long.flac': { hz: 1000, seconds: 60 },
    'level.flac': { hz: 800, tags: gains(0) },
    'lowered.flac': { hz: 900, tags: gains(-6) },
    'lowered.opus': { hz: 1000, tags: gains(-6) },
    'mono.flac': { hz: 1100, tags: gains(0), options: ['-ac', '1'] },
    'raised.flac': { level: 0.5, seconds: 2, tags: gains(9) },
    'full.flac': {
      seconds: 30,
      tags: gains(0),
      options: filtered("aeval='sin(2*PI*1000*t)*gt(mod(t,0.5),0.2)':c=same"),
    },
    'loud.mp3': { hz: 800, level: 0.7 },
    'soft.flac': { hz: 900, level: 0.05 },
    'tagged.ogg': { hz: 1000, level: 0.25, tags: gains(-6) },
    'soft-mono.wav': { hz: 1100, level: 0.1, options: ['-ac', '1'] },
    'swelling.flac': {
      seconds: 4,
      options: filtered("aeval='if(lt(t,2),0.05*sin(2*PI*800*t),0.4*sin(2*PI*1000*t))':c=same"),
    },
    'plain.opus': {},
    ...cutInTwo('live', { hz: 1000 }),
    ...cutInTwo('gains', { hz: 1000 }, [gains(-9, -3), gains(3, -3)]),
    ...cutInTwo('finale', { hz: 1000, level: 0.1 }, undefined, "aeval='val(ch)*if(gt(t,3),4,1)':c=same"),
  });

  /** Plays the files to their end, as an album in order unless their `numbers` say otherwise. */
  async function hear(files, numbers = files.map((_, at) => at + 1)) {
    const rows = files.map((file, at) => rowFor(file, file, { album: 'Set', number: numbers[at] }));
    const { ann, ear, guild } = await listeningServer(rows);
    await ann.run('play', { what: 'Album: Set' });
    await cardOf(guild, /The queue has ended/);
    return ear;
  }

  it('has its ReplayGain applied, and is as loud in mono', async () => {
    const ear = await hear(['level.flac', 'lowered.flac', 'lowered.opus', 'mono.flac']);
    const levels = ear.tones().map(({ level }) => dbOf((level * Math.SQRT2) / 0.25));
    expect(levels).toEqual([0, -6, -6, 0].map((db) => expect.closeTo(db, 0)));
  });

  it('is level across files with and without tags', async () => {
    const tones = (await hear(['loud.mp3', 'soft.flac', 'tagged.ogg', 'soft-mono.wav'])).tones();
    expect(tones).toHaveLength(4);
    expect(spreadOf(tones.map(({ level }) => dbOf(level)))).toBeLessThan(1.5);
  });

  it("keeps a track's own soft and loud parts apart", async () => {
    const [soft, loud] = (await hear(['swelling.flac'])).tones();
    expect(dbOf(loud.level / soft.level)).toBeCloseTo(18, 0);
  });

  it('runs on through the join of two files', async () => {
    const ear = await hear(['live1.flac', 'live2.flac']);
    expect(spreadOf(heardEnvelope(ear))).toBeLessThan(1);
    expect(ear.frames.length).toBeOneOf([200, 201]);
  });

  it("has the album's gain while an album plays in order, and otherwise each track's", async () => {
    const files = ['gains1.flac', 'gains2.flac'];
    const [inOrder, apart] = (await Promise.all([hear(files), hear(files, [1, 5])])).map(heardEnvelope);
    expect(spreadOf(inOrder)).toBeLessThan(1);
    expect([inOrder[0], apart[0], apart.at(-1)]).toEqual(
      [-3, -9, 3].map((db) => expect.closeTo(dbOf(0.25) + db, 0)),
    );
  });

  it('does not jump at a join where untagged tracks differ in loudness', async () => {
    const envelope = heardEnvelope(await hear(['finale1.flac', 'finale2.flac']));
    expect(spreadOf(envelope.slice(0, 2.5 * 400))).toBeLessThan(1);
  });

  it('does not clip under a gain that no peak tag limits', async () => {
    const envelope = heardEnvelope(await hear(['raised.flac']));
    expect([Math.max(...envelope) < -0.5, Math.min(...envelope) > -3]).toEqual([true, true]);
  });

  it('does not clip at a volume of 150, even at a sudden start', async () => {
    const { ann, ear } = await listeningServer([rowFor('Full', 'full.flac')]);
    await ann.run('play', { what: 'Full' });
    await ann.run('player volume', { percent: 150 });
    await ear.hears(1000, 2);
    expect(Math.max(...heardEnvelope(ear))).toBeLessThan(-0.3);
  });

  it('slides to a new volume without a break', async () => {
    const { ann, ear } = await listeningServer([rowFor('Long', 'long.flac')]);
    await ann.run('play', { what: 'Long' });
    await ear.hears(1000, 0.5);
    await ann.run('player volume', { percent: 50 });
    await ear.hears(1000, ear.frames.length / 50 + 1);
    const envelope = heardEnvelope(ear);
    expect(envelope.at(-1) - envelope[0]).toBeCloseTo(-6, 0);
    expect(spreadOf(envelope)).toBeLessThan(7);
  });

  it('is the very frames of a plain Ogg Opus file', async () => {
    const frames = [];
    for await (const page of opusFrames(createReadStream(join(folder, 'plain.opus')))) frames.push(...page);
    expect((await hear(['plain.opus'])).frames.map(({ opus }) => opus)).toEqual(frames);
  });
});
