import {
  DAVESession,
  joinVoiceChannel,
  NetworkingStatusCode,
  type VoiceConnection,
  VoiceConnectionStatus,
} from '@discordjs/voice';
import { messageOf } from '../../support/errors.ts';
import type { VoiceCredentials } from './protocol.ts';

// A handshake out of order makes these throw from a socket's listener, which would end every server's music.
for (const name of ['processProposals', 'setExternalSender'] as const) {
  const original = DAVESession.prototype[name];
  DAVESession.prototype[name] = function (this: DAVESession, ...given: unknown[]) {
    try {
      return Reflect.apply(original, this, given);
    } catch (error) {
      return void this.emit('error', error);
    }
  };
}

interface ConnectionListener {
  onReady(): void;
  onLost(reason: string, closeCode: number | null): void;
}

/**
 * One connection to a voice server. The bot does all joining and leaving, so the library's own requests are
 * dropped: it would otherwise rejoin without pause or limit.
 */
export class Connection {
  readonly #voice: VoiceConnection;
  #isClosed = false;

  constructor(guildId: string, credentials: VoiceCredentials, { onReady, onLost }: ConnectionListener) {
    const { userId, channelId, sessionId, endpoint, token } = credentials;
    let supply = () => {};
    this.#voice = joinVoiceChannel({
      guildId,
      channelId,
      adapterCreator(library) {
        supply = () => {
          const state = { user_id: userId, channel_id: channelId, session_id: sessionId };
          library.onVoiceStateUpdate(state as Parameters<typeof library.onVoiceStateUpdate>[0]);
          library.onVoiceServerUpdate({ guild_id: guildId, endpoint, token });
        };
        return { sendPayload: () => true, destroy() {} };
      },
    });
    // The library is in the middle of a step when it reports, so the connection is closed only afterwards.
    const lose = (reason: string, closeCode: number | null = null) =>
      setImmediate(() => this.#isClosed || onLost(reason, closeCode));
    this.#voice.on('error', (error) => lose(messageOf(error)));
    this.#voice.once(VoiceConnectionStatus.Ready, onReady);
    this.#voice.once(VoiceConnectionStatus.Connecting, (_, { networking }) =>
      networking.once('close', (code: number) => lose(`the voice server closed with code ${code}`, code)),
    );
    supply();
  }

  /** Until the end-to-end encryption is agreed, frames would go out without it and be dropped. */
  get isAudible(): boolean {
    const { state } = this.#voice;
    if (state.status !== VoiceConnectionStatus.Ready) return false;
    const network = state.networking.state;
    if (network.code !== NetworkingStatusCode.Ready) return false;
    return !network.dave || network.dave.protocolVersion === 0 || network.dave.session?.ready === true;
  }

  send(frame: Buffer): void {
    this.#voice.playOpusPacket(frame);
  }

  stopSpeaking(): void {
    this.#voice.setSpeaking(false);
  }

  close(): void {
    this.#isClosed = true;
    this.#voice.destroy(false);
  }
}
