import type { Line } from '../bytes/lines.ts';
import { mendNames } from '../cells/names.ts';
import { clean } from '../cells/row.ts';
import { openEntries, type PlayerEntry } from './entries.ts';
import type { Format } from './format.ts';

const COMMAND = /^(?:REM )?(\w+) (.*)$/i;
const TRACK = /^TRACK \d+ (AUDIO|MODE\d\/\d+)$/i;
const START = /^0?1 (\d+):(\d\d):(\d\d)$/;
const NO_PERFORMER = /^(various( artists)?|va|unknown artist)?$/i;
const FRAMES_PER_SECOND = 75;

/** The values of a sheet's or a track's commands, by their names. */
type Commands = Map<string, string>;

interface CueTrack {
  line: number;
  commands: Commands;
  /** Where it begins: in which of the sheet's files, and at which second. */
  start?: { file: number; second: number };
}

function entryOf({ line, commands, start }: CueTrack, next: CueTrack | null, head: Commands): PlayerEntry {
  // Rekordbox's recording is no album: its performer is the DJ, and its times say when a track was mixed in.
  const isRecording = head.has('RECORDED_BY');
  const sheet: Commands = isRecording ? new Map() : head;
  const [albumArtist = '', title = ''] = [sheet.get('PERFORMER'), commands.get('TITLE')];
  const performer = commands.get('PERFORMER') || albumArtist;
  const isTimed = start && next?.start?.file === start.file && !isRecording;
  const seconds = isTimed ? Math.round((next.start?.second ?? 0) - start.second) : 0;
  return {
    line,
    ...mendNames(NO_PERFORMER.test(performer) ? '' : performer, title),
    albumArtist,
    album: sheet.get('TITLE') ?? '',
    genre: commands.get('GENRE') ?? sheet.get('GENRE') ?? '',
    year: commands.get('DATE') ?? sheet.get('DATE') ?? '',
    disc: sheet.get('DISCNUMBER') ?? '',
    trackNumber: sheet.has('TITLE') ? (commands.get('TRACK')?.split(' ')[0] ?? '') : '',
    length: seconds > 0 ? String(seconds) : '',
  };
}

/** A track lasts until the next begins, so each waits for that one's commands. */
async function* entriesOf(batches: AsyncIterable<Line[]>): AsyncIterable<PlayerEntry[]> {
  const sheet: Commands = new Map();
  const waiting: CueTrack[] = [];
  let file = 0;
  const take = (count: number) =>
    waiting
      .slice(0, Math.max(0, count))
      .flatMap((track, index) =>
        /AUDIO$/i.test(track.commands.get('TRACK') ?? '')
          ? entryOf(track, waiting[index + 1] ?? null, sheet)
          : [],
      );
  for await (const batch of batches) {
    for (const { number, text } of batch) {
      const [whole = '', word = '', value = ''] = COMMAND.exec(clean(text)) ?? [];
      const name = word.toUpperCase();
      if (TRACK.test(whole)) waiting.push({ line: number, commands: new Map() });
      const track = waiting.at(-1);
      const [, minutes, seconds, frames] = (name === 'INDEX' && START.exec(value)) || [];
      if (name === 'FILE') file++;
      if (track && minutes)
        track.start = {
          file,
          second: Number(minutes) * 60 + Number(seconds) + Number(frames) / FRAMES_PER_SECOND,
        };
      if (/^(TRACK|TITLE|PERFORMER|GENRE|DATE|DISCNUMBER|RECORDED_BY)$/.test(name))
        (track?.commands ?? sheet).set(name, value.replace(/^"(.*)"$/, '$1').trim());
    }
    yield take(waiting.length - 2);
    waiting.splice(0, waiting.length - 2);
  }
  yield take(waiting.length);
}

export const cue: Format = {
  extensions: ['cue'],
  open: ({ sample, lines, options }) =>
    sample.slice(0, 100).some(({ text }) => TRACK.test(clean(text)))
      ? openEntries('CUE sheet', () => entriesOf(lines()), options.limits)
      : null,
};
