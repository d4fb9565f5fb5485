import type { Readable } from 'node:stream';
import type { Gains } from './gain.ts';

/** One track's audio, ready to be read. */
export interface OpenAudio {
  /** For ffmpeg, which has to seek: a `file:` path, or an address on loopback. It holds no secret. */
  input: string;
  /** The bytes, from the start. */
  read(): Promise<Readable>;
  /** From the ReplayGain tags, if it has any. */
  gains: Gains | null;
  close(): void;
}

export interface Picture {
  data: Uint8Array;
  extension: 'jpg' | 'png' | 'webp' | 'gif';
}

type Tag<Value> = Value | null | undefined;

/** As the file or the server has them: untidied, and of any length. */
export interface Tags {
  artist?: string | undefined;
  artists?: string[] | undefined;
  title?: string | undefined;
  album?: string | undefined;
  albumArtist?: string | undefined;
  isCompilation?: boolean | undefined;
  genres?: string[] | undefined;
  year?: Tag<number>;
  disc?: Tag<number>;
  trackNumber?: Tag<number>;
  seconds?: Tag<number>;
}

export interface Fault {
  reason: string;
  /** It could not be read, so the audio may well be there. */
  isTemporary?: true;
}

export type Reading = { tags: Tags } | Fault;

/** A file or a song, or a subfolder that has a fault. */
export interface LibraryItem {
  audio: string;
  /** Within the library, for admins to read. */
  path: string;
  /** Changes when the file does. Null where reading costs nothing. */
  stamp: string | null;
  read(): Promise<Reading>;
}

export interface LibraryPage {
  items: LibraryItem[];
  /** How much of the library has been listed with these, from 0 to 1. */
  fraction: number;
}

/** The host's music. `audio` is a track's field of that name. */
export interface Library {
  /** Refuses, with the reason, what is missing or lies outside the library. `onInput` hears when a server sends bytes for ffmpeg. */
  open(audio: string, onInput?: () => void): Promise<OpenAudio>;
  cover(audio: string): Promise<Picture | null>;
  /**
   * Cheap enough to ask of a whole playlist. A server is not asked, and counts as having everything.
   * Refuses if a folder does not answer.
   */
  has(audio: string): Promise<boolean>;
  /** Items that have a stamp come sorted by `audio`. `onFound` hears how many there are so far, and may throw to stop. */
  list(onFound: (count: number) => void): AsyncIterable<LibraryPage>;
  /** Refuses if it still has any of the `missing`, which a listing left out. `listed` is an item of that listing. */
  confirmGone(missing: Iterable<string>, listed: string): Promise<void>;
  /** Refuses, with the remedy, unless the library can be read. */
  check(): Promise<void>;
}
