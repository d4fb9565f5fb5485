import type { TrackDetails } from '../music/tracks/track-fields.ts';
import { Refusal } from '../support/errors.ts';
import { NO_SOURCES, type Sources } from './registry.ts';
import type { AudioSource, Picture } from './source.ts';

const prefixOf = (audio: string): string => audio.slice(0, audio.indexOf(':') + 1);

/** The audio that one server may play, from all the sources that let it in. A DM has none. */
export class Library {
  readonly #usable = new Map<string, AudioSource>();
  readonly #refusals: string[] = [];

  constructor(sources: Sources, guildId: string | null) {
    if (!guildId) return;
    for (const [prefix, source] of sources) {
      const refusal = source.refusalFor(guildId);
      if (refusal) this.#refusals.push(refusal);
      else this.#usable.set(prefix, source);
    }
  }

  get sources(): AudioSource[] {
    return [...this.#usable.values()];
  }

  get isOpen(): boolean {
    return this.#usable.size > 0;
  }

  requireOpen(): void {
    if (!this.isOpen) throw new Refusal(this.#refusals[0] ?? NO_SOURCES);
  }

  /** What to play for a track, judged by its text alone. Whether the audio is still there is for `has` to say. */
  audioOf({ audio, musicFile }: Pick<TrackDetails, 'audio' | 'musicFile'>): string | null {
    if (audio && this.#find(audio)) return audio;
    if (!musicFile) return null;
    return this.sources.map((source) => source.audioOfMusicFile?.(musicFile)).find(Boolean) ?? null;
  }

  sourceOf(audio: string): AudioSource {
    const source = this.#find(audio);
    if (!source) throw new Refusal('Its audio is from another library. An admin can run /catalog scan.');
    return source;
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
