// The audio process. It decodes and sends every server's music, so that a busy bot never makes it stutter.
import { loadTagReader } from '../../library/metadata.ts';
import { openLibrary } from '../../library/open.ts';
import type { GuildId } from '../../music/ids.ts';
import { onUncaught } from './contain.ts';
import { decoderOf } from './decode.ts';
import { Metronome } from './metronome.ts';
import { Output } from './output.ts';
import type { GuildOrder, Order, Report } from './protocol.ts';
import { type Source, withRetries } from './retry.ts';

const outputs = new Map<GuildId, Output>();
const metronome = new Metronome(() => {
  for (const output of outputs.values()) output.tick();
  return outputs.size > 0;
});

const send = (report: Report) => process.send?.(report, undefined, undefined, () => {});

function obey(source: Source, guildId: GuildId, order: GuildOrder): void {
  const output =
    outputs.get(guildId) ?? new Output(guildId, source, (report) => send({ ...report, guildId }));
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

let source: Source | null = null;
process.on('message', (order: Order) => {
  if (order.type === 'setup') {
    const library = openLibrary(order.settings);
    source = library && withRetries(decoderOf(library, order.ffmpeg), library);
  } else if (source) obey(source, order.guildId, order);
});

process.on('uncaughtException', onUncaught);
process.on('exit', () => {
  for (const output of outputs.values()) output.deck.close();
});
// The channel closes when the bot dies, in whatever way.
process.on('disconnect', () => process.exit());
process.on('SIGTERM', () => process.exit());
