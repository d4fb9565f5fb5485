import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { Deck } from '../../../src/player/audio/deck.ts';
import { Player } from '../../../src/player/player.ts';

/** A player with one listener, wired straight to a deck whose audio `ab` is the two frames a and b. */
function newPlayer(audio) {
  const decoder = async function* ({ audio, fromMs }) {
    yield [...audio.slice(fromMs / 20)].map((letter) => Buffer.from(letter));
  };
  const deck = new Deck(decoder, (report) => queueMicrotask(() => player.onReport(report)));
  const player = new Player('guild', 'lounge', null, {
    gateway: { statesOf: () => new Map([['ann', { channelId: 'lounge' }]]), move() {} },
    audio: { send: (_, { program }) => program && deck.follow(program) },
    settings: { PLAYER_IDLE_SECONDS: 60, PLAYER_ALONE_SECONDS: 60 },
    onChange() {},
  });
  onTestFinished(() => player.end('stopped'));
  player.start({ current: { id: 'entry', audio }, waiting: [], played: [], loop: 'track' });
  async function hear(frames) {
    let heard = '';
    while (heard.length < frames) {
      await nextTurn();
      heard += deck.nextFrame() ?? '.';
    }
    return heard;
  }
  return { player, hear };
}

it('seeks in a looping track whose repeat is decoded already, and repeats it from its start', async () => {
  const { player, hear } = newPlayer('abcdef');
  expect(await hear(2)).toBe('ab');
  player.start(player.queue, 80);
  expect(await hear(10)).toBe('efabcdefab');
});
