import { access, constants, open, readdir } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { Refusal } from '../../support/errors.ts';
import type { Settings } from '../../support/settings.ts';
import { refusalUnlessListed } from '../access.ts';
import { frontCoverOf } from '../cover.ts';
import { findFfprobe } from '../ffprobe.ts';
import { isPlayableName, needsFfmpeg } from '../formats.ts';
import { gainsOf } from '../gain.ts';
import { readMetadata, replayGainOf } from '../metadata.ts';
import type { Collection, LibraryPage, OpenAudio, Picture } from '../source.ts';
import { audioWithin, pathOfAudio } from './audio.ts';
import { coverBeside } from './cover.ts';
import { listFolder } from './list.ts';
import { locate, refuseUnreadableFile, refuseUnreadableFolder } from './locate.ts';
import { guardedLookUps } from './stall.ts';

const notAudio = () => new Refusal('Its file is not in a format that the bot plays.');

/** The music in a folder of the host's. */
export class MusicFolder implements Collection {
  readonly name = 'music folder';
  readonly place: string;
  readonly #settings: Settings;
  readonly #lookUp = guardedLookUps();

  constructor(folder: string, settings: Settings) {
    this.place = folder;
    this.#settings = settings;
  }

  refusalFor(guildId: string): string | null {
    return refusalUnlessListed(this.#settings, guildId);
  }

  audioOfMusicFile(musicFile: string): string | null {
    return audioWithin(this.place, musicFile);
  }

  needsFfmpeg(audio: string): boolean {
    return needsFfmpeg(audio);
  }

  async open(audio: string): Promise<OpenAudio> {
    const { real, tags } = await this.#lookUp(async () => {
      const real = await this.#locate(audio);
      await access(real, constants.R_OK).catch(refuseUnreadableFile);
      // Audio may well play although its tags are damaged.
      return { real, tags: await readMetadata(real, { skipCovers: true }).then(replayGainOf, () => ({})) };
    });
    const streams: Readable[] = [];
    return {
      input: `file:${real}`,
      gains: gainsOf(tags),
      async read() {
        const stream = (await open(real).catch(refuseUnreadableFile)).createReadStream();
        streams.push(stream);
        return stream;
      },
      close() {
        for (const stream of streams.splice(0)) stream.destroy();
      },
    };
  }

  cover(audio: string): Promise<Picture | null> {
    return this.#lookUp(async () => {
      const real = await this.#locate(audio).catch(() => null);
      if (!real) return null;
      const metadata = await readMetadata(real, {}).catch(() => null);
      const embedded = metadata && (await frontCoverOf(metadata, this.#settings));
      return embedded ?? coverBeside(this.place, real, this.#settings).catch(() => null);
    });
  }

  has(audio: string): Promise<boolean> {
    return this.#lookUp(() => this.#locate(audio).then(Boolean, () => false));
  }

  async *list(onFound: (count: number) => void): AsyncIterable<LibraryPage> {
    yield* listFolder(this.place, await findFfprobe(this.#settings), onFound);
  }

  async check(): Promise<void> {
    const names = await this.#lookUp(() => readdir(this.place).catch(refuseUnreadableFolder));
    if (names.length === 0)
      throw new Refusal('The music folder is empty. Check MUSIC_DIR, and that its disk is mounted.');
  }

  async #locate(audio: string): Promise<string> {
    const path = pathOfAudio(audio);
    if (!isPlayableName(path)) throw notAudio();
    const { real } = await locate(this.place, path);
    if (!isPlayableName(real)) throw notAudio();
    return real;
  }
}

export const openFolder = (settings: Settings): MusicFolder | null =>
  settings.MUSIC_DIR ? new MusicFolder(settings.MUSIC_DIR, settings) : null;
