import type { Readable } from 'node:stream';

/** One track's audio, ready to be read. */
export interface OpenAudio {
  /** For ffmpeg, which has to seek: a `file:` path, or an address on loopback. It holds no secret. */
  input: string;
  /** The bytes, from the start. */
  read(): Promise<Readable>;
  /** From the ReplayGain tags, lowered where the peak would clip. It is 0 without them. */
  gainDb: number;
  close(): void;
}

export interface Picture {
  data: Uint8Array;
  extension: 'jpg' | 'png' | 'webp' | 'gif';
}

/** The host's music. `audio` is a track's field of that name. */
export interface Library {
  /** Refuses, with the reason, what is missing or lies outside the library. */
  open(audio: string): Promise<OpenAudio>;
  cover(audio: string): Promise<Picture | null>;
  /** Cheap enough to ask of a whole playlist. A server is not asked, and counts as having everything. */
  has(audio: string): Promise<boolean>;
}
