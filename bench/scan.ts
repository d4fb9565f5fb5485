import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeTone } from '../test/support/playback/tone-files.ts';
import { report, round } from './figures.ts';
import type { Rig } from './rig.ts';

const FILES = 20_000;
const FORMATS = ['mp3', 'flac', 'm4a', 'ogg', 'opus', 'wav'];
const GUILD_ID = '20000';
const MARK = '#####';

/** ffmpeg writes one file of each format, and its copies get their own names. Ogg's checksums are not renewed. */
async function writeLibrary(folder: string, music: string): Promise<void> {
  const tags = {
    artist: `Artist ${MARK}`,
    album: `Album ${MARK}`,
    title: `Song ${MARK}`,
    genre: 'Folk',
    date: 2019,
  };
  const write = (format: string) => writeTone(join(folder, `tone.${format}`), { seconds: 0.2, tags });
  const originals = (await Promise.all(FORMATS.map(write))).map((path) => readFileSync(path, 'latin1'));
  for (let n = 0; n < FILES; n++) {
    const numbers = { Artist: Math.floor(n / 50), Album: Math.floor(n / 10), Song: n };
    const format = numbers.Album % FORMATS.length;
    const bytes = Object.entries(numbers).reduce(
      (text, [name, number]) =>
        text.replace(`${name} ${MARK}`, `${name} ${String(number).padStart(MARK.length, '0')}`),
      originals[format] as string,
    );
    const album = join(music, String(numbers.Artist), String(numbers.Album));
    mkdirSync(album, { recursive: true });
    writeFileSync(join(album, `${n}.${FORMATS[format]}`), bytes, 'latin1');
  }
}

/** Each scan has a new worker, so that the peak of memory is its own. The files are in the system's cache. */
export async function scanning(rig: Rig): Promise<void> {
  const [music, settings] = [join(rig.folder, 'scanned'), join(rig.folder, '.env')];
  await writeLibrary(rig.folder, music);
  writeFileSync(settings, `MUSIC_DIR=${music}\nLIBRARY_GUILDS=${GUILD_ID}\n`);
  const scans = { added: '20,000 files in six formats: first scan', unchanged: 'The same files again' };
  for (const [outcome, measure] of Object.entries(scans)) {
    const worker = await rig.startRole('worker');
    const { stdout } = await rig.program('scan', '--guild', GUILD_ID, '--json');
    if (JSON.parse(stdout)[outcome] !== FILES)
      throw new Error(`Expected all files ${outcome}, and got ${stdout}`);
    const seconds = worker.lastImportSeconds();
    report(
      measure,
      `${round(seconds)} s: ${round(FILES / seconds)} files a second; worker ${round(worker.peakMb())} MB`,
    );
    await worker.stop();
  }
  rmSync(settings);
}
