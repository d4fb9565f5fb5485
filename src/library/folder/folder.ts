import { access, constants, open, readdir } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { Refusal } from '../../support/errors.ts';
import { fromAnotherLibrary, isPlayableName, pathOfAudio } from '../audio.ts';
import { gainsOf } from '../gain.ts';
import type { Library, LibraryPage, OpenAudio, Picture } from '../library.ts';
import { readMetadata, replayGainOf } from '../metadata.ts';
import { coverBeside, embeddedCover } from './cover.ts';
import { listFolder } from './list.ts';
import { locate, refuseUnreadableFile, refuseUnreadableFolder } from './locate.ts';
import { guardedLookUps } from './stall.ts';

const notAudio = () =>
  new Refusal('Its file is not mp3, FLAC, m4a, Ogg, Opus or WAV, which are what is played.');

/** The music in a folder of the host's. */
export class FolderLibrary implements Library {
  readonly #folder: string;
  readonly #lookUp = guardedLookUps();

  constructor(folder: string) {
    this.#folder = folder;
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
      const embedded = await embeddedCover(real).catch(() => null);
      return embedded ?? coverBeside(this.#folder, real).catch(() => null);
    });
  }

  has(audio: string): Promise<boolean> {
    return this.#lookUp(() => this.#locate(audio).then(Boolean, () => false));
  }

  list(onFound: (count: number) => void): AsyncIterable<LibraryPage> {
    return listFolder(this.#folder, onFound);
  }

  /** A listing of the folder names whatever it could not read. */
  async confirmGone(): Promise<void> {}

  async check(): Promise<void> {
    const names = await this.#lookUp(() => readdir(this.#folder).catch(refuseUnreadableFolder));
    if (names.length === 0)
      throw new Refusal('The music folder is empty. Check MUSIC_DIR, and that its disk is mounted.');
  }

  async #locate(audio: string): Promise<string> {
    const path = pathOfAudio(audio);
    if (path === null) throw fromAnotherLibrary();
    if (!isPlayableName(path)) throw notAudio();
    const { real } = await locate(this.#folder, path);
    if (!isPlayableName(real)) throw notAudio();
    return real;
  }
}
