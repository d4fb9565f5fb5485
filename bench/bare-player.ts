// The least that plays files in Discord: the yardstick for the bot's playback. The benchmark runs it as a child.
import { spawn } from 'node:child_process';
import { createReadStream } from 'node:fs';
import {
  AudioPlayerStatus,
  createAudioPlayer,
  createAudioResource,
  joinVoiceChannel,
  StreamType,
} from '@discordjs/voice';
import { Client, Events, GatewayIntentBits } from 'discord.js';

export interface BareOrder {
  guildId: string;
  channelId: string;
  paths: string[];
}

const ENCODING = '-vn -ac 2 -ar 48000 -c:a libopus -b:a 96k -f ogg -'.split(' ');
const client = new Client({
  intents: [GatewayIntentBits.Guilds, GatewayIntentBits.GuildVoiceStates],
  rest: { api: process.env.DISCORD_API_URL as string },
});

process.on('message', ({ guildId, channelId, paths }: BareOrder) => {
  const adapterCreator = client.guilds.cache.get(guildId).voiceAdapterCreator;
  // By default, it would give a track up as soon as the machine is busy.
  const player = createAudioPlayer({ behaviors: { maxMissedFrames: 500 } });
  const next = () => {
    const path = paths.shift();
    if (!path) return;
    const opus = path.endsWith('.opus')
      ? createReadStream(path)
      : spawn('ffmpeg', ['-i', path, ...ENCODING], { stdio: ['ignore', 'pipe', 'ignore'] }).stdout;
    player.play(createAudioResource(opus, { inputType: StreamType.OggOpus }));
  };
  joinVoiceChannel({ guildId, channelId, adapterCreator }).subscribe(player);
  // Playing on from inside the event would start a second audio loop, which loses half of the frames.
  player.on(AudioPlayerStatus.Idle, () => setImmediate(next));
  next();
});
process.on('disconnect', () => process.exit());
client.once(Events.ClientReady, () => process.send?.('ready'));
await client.login(process.env.DISCORD_TOKEN);
