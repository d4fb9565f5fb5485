import { randomInt } from 'node:crypto';
import type { CatalogId } from '../music/ids.ts';
import type { PlayableTrack } from '../music/queue.ts';
import type { Track } from '../music/tracks/track.ts';
import { shuffled } from '../support/lists.ts';
import { playableOf, type ResolveDeps, resolveOne, resolveSongs } from './resolve.ts';

/** The music starts after this few are looked up, and the rest follow while it plays. */
const FIRST_PART_SIZE = 20;
const PART_SIZE = 1000;
const MAX_SILENT_LISTED = 10_000;

/** The tracks that a member asks for. */
export type TrackSource =
  /** A track, an album or a playlist. The same song may stand in for one without audio. */
  | { catalogId: CatalogId | null; list: Track[] }
  /** An artist or a genre, which would have that same song among its tracks already. */
  | { pages: AsyncIterable<Track[]> };

interface SelectionDeps extends ResolveDeps {
  ffmpeg: string | null;
}

/** Finds the audio for a request, a part at a time, and notes what has none. */
export class Selection {
  /** The first of those without audio, each with its place in the source. */
  readonly silent: { line: number; track: Track }[] = [];
  silentCount = 0;
  /** Tracks whose files only ffmpeg could read, on a host without it. */
  needFfmpegCount = 0;
  /** Whether there were more than there was room for. */
  isCut = false;
  readonly #deps: SelectionDeps;
  readonly #source: TrackSource;
  #seen = 0;

  constructor(deps: SelectionDeps, source: TrackSource) {
    this.#deps = deps;
    this.#source = source;
  }

  /** No part is empty, and together they hold at most `room` tracks. */
  async *inOrder(room: number): AsyncGenerator<PlayableTrack[]> {
    let left = room;
    for await (const part of this.#playable()) {
      if (left > 0 && part.length > 0) yield part.slice(0, left);
      left -= part.length;
      this.isCut ||= left < 0;
      if (this.isCut) return;
    }
  }

  /** As one part. Where not all fit, each has the same chance, without all being held at once. */
  async *shuffled(room: number): AsyncGenerator<PlayableTrack[]> {
    const sample: PlayableTrack[] = [];
    let count = 0;
    for await (const part of this.#playable()) {
      for (const track of part) {
        const at = count < room ? count : randomInt(count + 1);
        count++;
        if (at < room) sample[at] = track;
      }
    }
    this.isCut = count > room;
    if (sample.length > 0) yield shuffled(sample);
  }

  async *#playable(): AsyncGenerator<PlayableTrack[]> {
    const source = this.#source;
    if ('pages' in source) {
      for await (const page of source.pages) yield this.#sift(page, await playableOf(this.#deps, page));
      return;
    }
    const [only, another] = source.list;
    if (only && !another) {
      yield this.#sift([only], [await resolveOne(this.#deps, source.catalogId, only)]);
      return;
    }
    for (let start = 0, end = FIRST_PART_SIZE; start < source.list.length; start = end, end += PART_SIZE) {
      const part = source.list.slice(start, end);
      yield this.#sift(part, await resolveSongs(this.#deps, source.catalogId, part));
    }
  }

  #sift(tracks: Track[], found: (PlayableTrack | null)[]): PlayableTrack[] {
    const { ffmpeg, library } = this.#deps;
    return tracks.flatMap((track, at) => {
      const playable = found[at];
      const line = ++this.#seen;
      if (playable && (ffmpeg || !library.sourceOf(playable.audio).needsFfmpeg?.(playable.audio)))
        return playable;
      if (playable) this.needFfmpegCount++;
      else if (++this.silentCount <= MAX_SILENT_LISTED) this.silent.push({ line, track });
      return [];
    });
  }
}
