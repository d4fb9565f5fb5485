const RATE = 48_000;
const CHANNELS = 2;
const FRAME_MICROSECONDS = 20_000;
/** How long a frame waits after a gap, so that the next may come late without a click. */
const JITTER_SAMPLES = 0.12 * RATE;
/** Frames that would wait longer are dropped, so that the sound keeps up with the chat. */
const BACKLOG_SAMPLES = 0.6 * RATE;

export const canDecode = typeof AudioDecoder !== 'undefined';

/** Plays Opus frames as they arrive. */
export class Speaker {
  readonly #context = new AudioContext({ sampleRate: RATE });
  #decoder: AudioDecoder | undefined;
  #frames = 0;
  /** The sample at which the next frame starts. Whole samples join without a seam. */
  #next = 0;

  /** Browsers keep a page silent until someone has pressed something in it. */
  get isBlocked(): boolean {
    return this.#context.state !== 'running';
  }

  unblock(): void {
    void this.#context.resume();
  }

  play(opus: Uint8Array): void {
    if (this.isBlocked) return;
    if (this.#decoder?.state !== 'configured') {
      // An error closes the decoder, and the next frame gets a new one.
      this.#decoder = new AudioDecoder({ output: (audio) => this.#schedule(audio), error() {} });
      this.#decoder.configure({ codec: 'opus', sampleRate: RATE, numberOfChannels: CHANNELS });
    }
    const timestamp = this.#frames++ * FRAME_MICROSECONDS;
    this.#decoder.decode(new EncodedAudioChunk({ type: 'key', timestamp, data: opus }));
  }

  close(): void {
    if (this.#decoder?.state === 'configured') this.#decoder.close();
    void this.#context.close();
  }

  #schedule(audio: AudioData): void {
    const { numberOfChannels, numberOfFrames: length, sampleRate } = audio;
    const buffer = new AudioBuffer({ numberOfChannels, length, sampleRate });
    for (let planeIndex = 0; planeIndex < numberOfChannels; planeIndex++) {
      audio.copyTo(buffer.getChannelData(planeIndex), { planeIndex, format: 'f32-planar' });
    }
    audio.close();

    const now = Math.ceil(this.#context.currentTime * RATE);
    if (this.#next > now + BACKLOG_SAMPLES) return;
    if (this.#next < now) this.#next = now + JITTER_SAMPLES;
    const source = new AudioBufferSourceNode(this.#context, { buffer });
    source.connect(this.#context.destination);
    source.start(this.#next / RATE);
    this.#next += length;
  }
}
