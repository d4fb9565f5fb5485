// The audio process. It decodes and sends every server's music, so that a busy bot never makes it stutter.

import { openStore } from '../../data/store.ts';
import { Library } from '../../library/library.ts';
import { loadTagReader } from '../../library/metadata.ts';
import { openSources } from '../../library/registry.ts';
import type { GuildId } from '../../music/ids.ts';
import { onUncaught } from './contain.ts';
import { decoderOf } from './decode.ts';
import { liveDecoderOf, withReconnects } from './live.ts';
import { Metronome } from './metronome.ts';
import { Output } from './output.ts';
import type { AudioSetup, GuildOrder, Order, Report } from './protocol.ts';
import { type Supply, withRetries } from './retry.ts';

const outputs = new Map<GuildId, Output>();
const metronome = new Metronome(() => {
  for (const output of outputs.values()) output.tick();
  return outputs.size > 0;
});

const send = (report: Report) => process.send?.(report, undefined, undefined, () => {});

function suppliesFor({ settings, ffmpeg }: AudioSetup): (guildId: GuildId) => Supply {
  const store = openStore(settings);
  // So that the first upload does not wait for it. If it fails, that one tries again.
  store.db.client.connect().catch(() => {});
  const sources = openSources(settings, store.uploads);
  return (guildId) =>
    async function* (decoding, onOutage) {
      const source = new Library(sources, guildId).sourceOf(decoding.audio);
      const supply = decoding.isLive
        ? withReconnects(liveDecoderOf(source, ffmpeg))
        : withRetries(decoderOf(source, ffmpeg), source);
      yield* supply(decoding, onOutage);
    };
}

function obey(supply: Supply, guildId: GuildId, order: GuildOrder): void {
  const output =
    outputs.get(guildId) ?? new Output(guildId, supply, (report) => send({ ...report, guildId }));
  outputs.set(guildId, output);
  if (order.type === 'connect') output.connect(order.connection, order.credentials);
  else if (order.type === 'disconnect') output.disconnect();
  else if (order.type === 'program') output.deck.follow(order.program);
  else {
    output.close();
    outputs.delete(guildId);
  }
  metronome.start();
}

// Loaded now, so that the first track does not wait for it.
void loadTagReader();

let supplyFor: ((guildId: GuildId) => Supply) | undefined;
process.on('message', (order: Order) => {
  if (order.type === 'setup') supplyFor = suppliesFor(order);
  else if (supplyFor) obey(supplyFor(order.guildId), order.guildId, order);
});

process.on('uncaughtException', onUncaught);
process.on('exit', () => {
  for (const output of outputs.values()) output.deck.close();
});
// The channel closes when the bot dies, in whatever way.
process.on('disconnect', () => process.exit());
process.on('SIGTERM', () => process.exit());
