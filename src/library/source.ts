import type { Readable } from 'node:stream';
import type { Gains } from './gain.ts';

/** One track's audio, ready to be read. */
export interface OpenAudio {
  /** For ffmpeg, which has to seek: a `file:` path, or an address on loopback. It holds no secret. Null where there is only `read`. */
  input: string | null;
  /** The bytes, from the start. */
  read(): Promise<Readable>;
  /** From the ReplayGain tags, if it has any. */
  gains: Gains | null;
  close(): void;
}

export interface AudioListener {
  /** Hears when a server sends bytes for ffmpeg. */
  onInput?(): void;
  /** Hears which song a station is playing. */
  onSong?(song: string): void;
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
  /** MusicBrainz's id of the release. */
  albumId?: string | undefined;
  isCompilation?: boolean | undefined;
  genres?: string[] | undefined;
  year?: Tag<number>;
  disc?: Tag<number>;
  trackNumber?: Tag<number>;
  /** Such as "B2". */
  vinylNumber?: string;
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
  /** Sentences about what the listing passed over. */
  notes?: string[];
}

/** Somewhere that audio comes from. `audio` is a track's field of that name, with this source's prefix. */
export interface AudioSource {
  /** Why this server may not use the source, or null if it may. */
  refusalFor(guildId: string): string | null;
  /** The audio that a track's `music_file` names here, if any. */
  audioOfMusicFile?(musicFile: string): string | null;
  /** The same for one whose text does not tell. It asks, so it is only for a single track. */
  discover?(musicFile: string): Promise<string | null>;
  /** Whether it is known, without reading it, not to be Ogg Opus. */
  needsFfmpeg?(audio: string): boolean;
  /** Refuses, with the reason, what is missing or lies outside the source. */
  open(audio: string, listener?: AudioListener): Promise<OpenAudio>;
  cover(audio: string): Promise<Picture | null>;
  /**
   * Cheap enough to ask of a whole playlist. A server is not asked, and counts as having everything.
   * Refuses if a folder does not answer.
   */
  has(audio: string): Promise<boolean>;
  /** Refuses, with the remedy, unless the source can be read. */
  check(): Promise<void>;
}

/** A source of the host's own music, which a scan reads into a catalogue. */
export interface Collection extends AudioSource {
  /** What admins call it, as in "the music folder". */
  readonly name: string;
  /** Its path or address, which only the host sees. */
  readonly place: string;
  /** Items that have a stamp come sorted by `audio`. `onFound` hears how many there are so far, and may throw to stop. */
  list(onFound: (count: number) => void): AsyncIterable<LibraryPage>;
  /**
   * For a listing that can end early without a word. Refuses if it still has any of the `missing`, which may be
   * other sources' too. `listed` is an item of that listing.
   */
  confirmGone?(missing: Iterable<string>, listed: string): Promise<void>;
}

export const isCollection = (source: AudioSource): source is Collection => 'list' in source;
