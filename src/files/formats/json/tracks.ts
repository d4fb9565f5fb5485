import { clean, rejected } from '../../cells/row.ts';
import { firstItems, mapBatches } from '../../sampling.ts';
import type { FileRow, FormatReader } from '../../types.ts';
import { type Format, isJson, plainLayout, type TextFile } from '../format.ts';
import { type TagRules, type TagTexts, taggedRow, withoutListPositions } from '../tagged.ts';
import { cellOf, type JsonRecord, jsonRecords } from './records.ts';

/** Fields go by their path within a track's object. */
interface JsonRules extends TagRules {
  extensions: string[];
  summary: string;
  /** Matches the start of the file. */
  mark: RegExp;
  /** The path of the tracks. */
  tracks: string;
  /** For a format that does not name its playlist. */
  playlistName?: string;
  /** The path of a track's separate artists. */
  artists?: string;
  /** For an item that `fields` do not describe: its tags, or what it is instead of a track. */
  special?(values: JsonRecord['values']): TagTexts | string | undefined;
}

function rowOf({ line, values }: JsonRecord, rules: JsonRules, { options }: TextFile): FileRow {
  const special = rules.special?.(values);
  if (typeof special === 'string')
    return rejected(line, `${special}, not a track`, [...values.values()].join(', '));
  const tags = special ?? {};
  for (const [path, field] of Object.entries(rules.fields)) {
    const texts = values.get(path);
    if (texts) tags[field] ||= clean(field === 'genre' ? cellOf(texts) : (texts[0] ?? ''));
  }
  return taggedRow(line, tags, rules, options.limits, values.get(rules.artists ?? '')?.map(clean));
}

async function openJson(file: TextFile, rules: JsonRules): Promise<FormatReader> {
  const playlist = rules.playlistName ? { name: rules.playlistName } : null;
  const records = () => jsonRecords(file, new Map([[rules.tracks, playlist]]));
  const first = (await firstItems(records(), 50)).map((record) => rowOf(record, rules, file));
  const checked = withoutListPositions(rules, first);
  return {
    layout: plainLayout(rules.summary, first),
    prefersPlaylistName: true,
    rows: () => mapBatches(records(), (record) => rowOf(record, checked, file)),
    playlistRows: () =>
      mapBatches(records(), (record) => ({ playlist: record.playlist, row: rowOf(record, checked, file) })),
  };
}

export const jsonFormat = (rules: JsonRules): Format => ({
  extensions: rules.extensions,
  open: (file) => (isJson(file.start) && rules.mark.test(file.start) ? openJson(file, rules) : null),
});
