// A bare bot of discord.js and @discordjs/voice. It runs as a child process, which trusts the voice server.
import { Readable } from 'node:stream';
import {
  createAudioPlayer,
  createAudioResource,
  getVoiceConnection,
  joinVoiceChannel,
  StreamType,
} from '@discordjs/voice';
import { Client, Events, GatewayIntentBits } from 'discord.js';
import { toneFrames } from '../../support/playback/tones.ts';

const [api, token] = process.argv.slice(2);
const client = new Client({
  intents: [GatewayIntentBits.Guilds, GatewayIntentBits.GuildVoiceStates],
  rest: { api },
});
const uncaught = [];
const closeCodes = [];

function* forever(frames) {
  for (;;) yield* frames;
}

const orders = {
  join(guildId, channelId, options) {
    const adapterCreator = client.guilds.cache.get(guildId).voiceAdapterCreator;
    const connection = joinVoiceChannel({ guildId, channelId, adapterCreator, ...options });
    connection.on('error', () => {});
    connection.on('stateChange', (before, { networking }) => {
      if (networking !== before.networking)
        networking?.prependListener('close', (code) => closeCodes.push(code));
    });
  },
  leave: (guildId) => getVoiceConnection(guildId)?.destroy(),
  /** Plays `[hz, seconds, amplitude]` in turn or, given one number, that tone without end. */
  play(guildId, tones) {
    const frames = Array.isArray(tones)
      ? tones.flatMap((tone) => toneFrames(...tone))
      : forever(toneFrames(tones, 1));
    const player = createAudioPlayer();
    getVoiceConnection(guildId).subscribe(player);
    player.play(createAudioResource(Readable.from(frames), { inputType: StreamType.Opus }));
  },
  /** Sends audio past the library's own care for one of Discord's rules. */
  misbehave(guildId, how) {
    const { networking } = getVoiceConnection(guildId).state;
    if (how === 'unannounced') networking.setSpeaking = () => {};
    else networking.state.dave.encrypt = (frame) => frame;
  },
  status: (guildId) => getVoiceConnection(guildId)?.state.status ?? null,
  isEncrypting: (guildId) => Boolean(getVoiceConnection(guildId)?.voicePrivacyCode),
  knows: (channelId) => client.channels.cache.has(channelId),
  uncaught: () => uncaught.splice(0),
  closeCodes: () => closeCodes.splice(0),
};

process.on('uncaughtException', (error) => uncaught.push(error.message));
process.on('disconnect', () => process.exit());
process.on('message', ({ id, order, args }) => process.send({ id, result: orders[order](...args) }));
client.once(Events.ClientReady, async () => {
  await client.application.commands.set([{ name: 'play', description: 'Plays' }]);
  process.send({ id: 'ready' });
});
await client.login(token);
