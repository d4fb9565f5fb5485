import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Deck } from '../../../src/player/audio/deck.ts';
import { samplesOf, toneFrames } from '../../support/playback/tones.ts';

/** A deck whose audio `ab` is the two frames a and b. */
function newDeck() {
  const reports = [];
  const decoder = async function* ({ audio, fromMs }) {
    yield [...audio.slice(fromMs / 20)].map((letter) => Buffer.from(letter));
  };
  const deck = new Deck(decoder, (report) => reports.push(report));
  return {
    follow: (audios) =>
      deck.follow({
        cues: audios.map((audio) => ({ id: audio, audio, fromMs: 0 })),
        isHeld: false,
        volume: 100,
      }),
    ended: () => reports.filter(({ type }) => type === 'ended').map(({ cue }) => cue),
    async play(frames) {
      let heard = '';
      while (heard.length < frames) {
        await nextTurn();
        heard += deck.nextFrame() ?? '.';
      }
      return heard;
    },
  };
}

it('goes on to the next track without a frame between them, and without the bot', async () => {
  const deck = newDeck();
  deck.follow(['abc', 'de']);
  expect(await deck.play(6)).toBe('abcde.');
  expect(deck.ended()).toEqual(['abc', 'de']);
});

it('does not play a track again for a program that was sent before its end was known', async () => {
  const deck = newDeck();
  deck.follow(['ab', 'cde']);
  expect(await deck.play(3)).toBe('abc');
  deck.follow(['ab', 'cde']);
  expect(await deck.play(1)).toBe('d');
  deck.follow(['ab', 'xy']);
  expect(await deck.play(3)).toBe('xy.');
  expect(deck.ended()).toEqual(['ab', 'xy']);
});

it('has a frame for every tick through a change of volume, and passes Opus on again afterwards', async () => {
  const frames = toneFrames(440, 1);
  const deck = new Deck(
    async function* ({ onGains }) {
      onGains({ trackDb: 0, albumDb: 0 });
      yield frames;
    },
    () => {},
  );
  const playAt = (volume) => {
    deck.follow({ cues: [{ id: 'tone', fromMs: 0 }], isHeld: false, volume });
    return Array.from({ length: 10 }, () => deck.nextFrame());
  };
  playAt(100);
  await nextTurn();
  const [before, quieter, after] = [100, 50, 100].map(playAt);
  expect([before, after]).toEqual([frames.slice(0, 10), frames.slice(20, 30)]);
  expect(Math.max(...samplesOf(quieter.slice(5)))).toBeCloseTo(0.25, 1);
});
