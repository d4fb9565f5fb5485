import {
  joinVoiceChannel,
  NetworkingStatusCode,
  type VoiceConnection,
  VoiceConnectionStatus,
} from '@discordjs/voice';
import { messageOf } from '../../support/errors.ts';
import { contain } from './contain.ts';
import type { VoiceCredentials } from './protocol.ts';

interface ConnectionListener {
  onReady(): void;
  onLost(reason: string, closeCode: number | null): void;
}

/**
 * One connection to a voice server. The bot does all joining and leaving, so the library's own requests are
 * dropped: it would otherwise rejoin without pause or limit. Any error loses this connection, and no other.
 */
export class Connection {
  readonly #listener: ConnectionListener;
  #voice: VoiceConnection | undefined;
  #isClosed = false;

  constructor(guildId: string, credentials: VoiceCredentials, listener: ConnectionListener) {
    this.#listener = listener;
    this.#contain(() => this.#open(guildId, credentials));
  }

  /** Until the end-to-end encryption is agreed, frames would go out without it and be dropped. */
  get isAudible(): boolean {
    const state = this.#voice?.state;
    if (state?.status !== VoiceConnectionStatus.Ready) return false;
    const network = state.networking.state;
    if (network.code !== NetworkingStatusCode.Ready) return false;
    return !network.dave || network.dave.protocolVersion === 0 || network.dave.session?.ready === true;
  }

  send(frame: Buffer): void {
    this.#contain(() => this.#voice?.playOpusPacket(frame));
  }

  stopSpeaking(): void {
    this.#contain(() => this.#voice?.setSpeaking(false));
  }

  close(): void {
    this.#isClosed = true;
    this.#contain(() => this.#voice?.destroy(false));
  }

  #open(guildId: string, { userId, channelId, sessionId, endpoint, token }: VoiceCredentials): void {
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
    this.#voice.on('error', (error) => this.#lose(messageOf(error)));
    this.#voice.once(VoiceConnectionStatus.Ready, this.#listener.onReady);
    this.#voice.once(VoiceConnectionStatus.Connecting, (_, { networking }) =>
      networking.once('close', (code: number) =>
        this.#lose(`the voice server closed with code ${code}`, code),
      ),
    );
    supply();
  }

  #contain(work: () => void): void {
    contain(work, (error) => this.#lose(messageOf(error)));
  }

  /** The library is in the middle of a step when it reports, so the connection is closed only afterwards. */
  #lose(reason: string, closeCode: number | null = null): void {
    setImmediate(() => this.#isClosed || this.#listener.onLost(reason, closeCode));
  }
}
