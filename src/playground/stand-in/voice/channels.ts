import { PermissionFlagsBits as Permission } from 'discord.js';
import { voiceChannelJson } from '../payloads.ts';
import { BOT, botMay, type Guild, usersIn, type VoiceChannel } from '../world.ts';
import { Close } from './protocol.ts';
import type { VoiceStates } from './states.ts';

interface Host {
  voice: VoiceStates;
  tell(guild: Guild, type: string, data: object): void;
}

/** What an admin does to voice and stage channels. */
export class VoiceChannels {
  readonly #host: Host;

  constructor(host: Host) {
    this.#host = host;
  }

  create(guild: Guild, channel: VoiceChannel): void {
    guild.voiceChannels.set(channel.id, channel);
    this.#host.tell(guild, 'CHANNEL_CREATE', voiceChannelJson(guild, channel));
  }

  update(guild: Guild, channel: VoiceChannel, changes: Partial<Omit<VoiceChannel, 'id' | 'stage'>>): void {
    Object.assign(channel, changes);
    this.#host.tell(guild, 'CHANNEL_UPDATE', voiceChannelJson(guild, channel));
    const bot = guild.voiceStates.get(BOT.id);
    const suppress = !botMay(channel, Permission.Speak);
    if (bot?.channel === channel && !channel.stage && bot.suppress !== suppress) {
      this.#host.voice.update(guild, BOT.id, { suppress });
    }
  }

  delete(guild: Guild, channel: VoiceChannel): void {
    guild.voiceChannels.delete(channel.id);
    this.#host.tell(guild, 'CHANNEL_DELETE', voiceChannelJson(guild, channel));
    for (const id of usersIn(guild, channel)) this.#host.voice.leave(guild, id, Close.callTerminated);
  }
}
