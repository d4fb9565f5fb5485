import type { TrackDetails } from '../music/tracks/track-fields.ts';
import { Refusal } from '../support/errors.ts';
import { NO_COLLECTIONS, type Sources } from './registry.ts';
import { type AudioSource, type Collection, isCollection, type Picture } from './source.ts';

const prefixOf = (audio: string): string => audio.slice(0, audio.indexOf(':') + 1);

const audioNamed = (sources: AudioSource[], musicFile: string | null): string | null =>
  (musicFile && sources.map((source) => source.audioOfMusicFile?.(musicFile)).find(Boolean)) || null;

/** The audio that one server may play, from all the sources that let it in. A DM has none. */
export class Library {
  /** Those of the host's own music. */
  readonly collections: Collection[];
  /** Why those that the host has are closed to this server, if they are. */
  readonly whyNoCollections: string | null = null;
  readonly #usable = new Map<string, AudioSource>();
  readonly #refusals = new Map<string, string>();

  constructor(sources: Sources, guildId: string | null) {
    for (const [prefix, source] of guildId ? sources : []) {
      const refusal = source.refusalFor(guildId as string);
      if (refusal) this.#refusals.set(prefix, refusal);
      else this.#usable.set(prefix, source);
      if (refusal && isCollection(source)) this.whyNoCollections = refusal;
    }
    this.collections = [...this.#usable.values()].filter(isCollection);
  }

  requireCollections(): void {
    if (this.collections.length === 0) throw new Refusal(this.whyNoCollections ?? NO_COLLECTIONS);
  }

  mayOpen(audio: string): boolean {
    return this.#find(audio) !== undefined;
  }

  /** Refuses, with the reason for the first, if none of them may be opened. */
  requireAny(audios: string[]): void {
    this.sourceOf(audios.find((audio) => this.mayOpen(audio)) ?? audios[0] ?? '');
  }

  /** What to play for a catalogue's track, judged by its text. Whether the audio is still there is for `has` to say. */
  audioOf({ audio, musicFile }: Pick<TrackDetails, 'audio' | 'musicFile'>): string | null {
    return audio && this.mayOpen(audio) ? audio : audioNamed([...this.#usable.values()], musicFile);
  }

  /** For a catalogue's track in which `audioOf` found none. */
  async discover({ musicFile }: Pick<TrackDetails, 'musicFile'>): Promise<string | null> {
    const found = musicFile ? [...this.#usable.values()].map((source) => source.discover?.(musicFile)) : [];
    return (await Promise.all(found)).find(Boolean) ?? null;
  }

  /**
   * For a track that a member wrote, whose address is never opened. Its copy of `audio` is not used either, since
   * the catalogue may have dropped that on purpose, or be another server's.
   */
  audioOfOwnTrack({ musicFile }: Pick<TrackDetails, 'musicFile'>): string | null {
    return audioNamed(this.collections, musicFile);
  }

  sourceOf(audio: string): AudioSource {
    const source = this.#find(audio);
    if (source) return source;
    throw new Refusal(
      this.#refusals.get(prefixOf(audio)) ??
        'Its audio is from another library. An admin can run /catalog scan.',
    );
  }

  async has(audio: string): Promise<boolean> {
    return this.#find(audio)?.has(audio) ?? false;
  }

  async cover(audio: string): Promise<Picture | null> {
    return this.#find(audio)?.cover(audio) ?? null;
  }

  #find(audio: string): AudioSource | undefined {
    return this.#usable.get(prefixOf(audio));
  }
}
