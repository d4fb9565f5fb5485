import { FRAME_MS } from '../../library/ogg-opus.ts';
import type { GuildId } from '../../music/ids.ts';
import { Connection } from './connection.ts';
import { Deck } from './deck.ts';
import type { ConnectionReport, PlaybackReport, VoiceCredentials } from './protocol.ts';
import type { Supply } from './retry.ts';

const SILENCE = Buffer.from([0xf8, 0xff, 0xfe]);
/** Discord asks for five before any break, so that listeners' decoders do not invent sound. */
const SILENT_FRAMES = 5;
const INAUDIBLE_FOR_MS = 10_000;

/** Sends one server's deck to its voice connection. Without a connection, the deck waits where it is. */
export class Output {
  readonly deck: Deck;
  readonly #guildId: GuildId;
  readonly #report: (report: ConnectionReport) => void;
  #connection: { id: number; voice: Connection } | null = null;
  #silenceOwed = 0;
  #inaudibleMs = 0;

  constructor(guildId: GuildId, supply: Supply, report: (report: ConnectionReport | PlaybackReport) => void) {
    this.deck = new Deck(supply, report);
    this.#guildId = guildId;
    this.#report = report;
  }

  connect(id: number, credentials: VoiceCredentials): void {
    this.disconnect();
    const voice = new Connection(this.#guildId, credentials, {
      onReady: () => this.#report({ type: 'connected', connection: id }),
      onLost: (reason, closeCode) => this.#lose(reason, closeCode),
    });
    this.#connection = { id, voice };
  }

  disconnect(): void {
    this.#connection?.voice.close();
    this.#connection = null;
    this.#silenceOwed = 0;
    this.#inaudibleMs = 0;
  }

  /** To be called every 20 ms. */
  tick(): void {
    const voice = this.#connection?.voice;
    if (!voice) return;
    const { wantsToPlay } = this.deck;
    const isBlocked = wantsToPlay && !voice.isAudible;
    this.#inaudibleMs = isBlocked ? this.#inaudibleMs + FRAME_MS : 0;
    const frame = wantsToPlay && !isBlocked ? this.deck.nextFrame() : null;
    if (frame) {
      voice.send(frame);
      this.#silenceOwed = SILENT_FRAMES;
    } else this.#sendSilence(voice);
    if (this.#inaudibleMs > INAUDIBLE_FOR_MS)
      this.#lose('the voice server did not finish its handshake', null);
  }

  close(): void {
    while (this.#connection && this.#silenceOwed > 0) this.#sendSilence(this.#connection.voice);
    this.disconnect();
    this.deck.close();
  }

  #sendSilence(voice: Connection): void {
    if (this.#silenceOwed === 0) return;
    voice.send(SILENCE);
    if (--this.#silenceOwed === 0) voice.stopSpeaking();
  }

  #lose(reason: string, closeCode: number | null): void {
    if (this.#connection) this.#report({ type: 'lost', connection: this.#connection.id, reason, closeCode });
    this.disconnect();
  }
}
