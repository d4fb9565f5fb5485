import { clean } from '../../cells/row.ts';
import { recordTooLong } from '../../limits.ts';
import type { FilePlaylist } from '../../types.ts';
import type { TextFile } from '../format.ts';
import { walkJson } from './walk.ts';

export interface JsonRecord {
  line: number;
  /** By their path within the object, such as `track.artists[].name`. */
  values: Map<string, string[]>;
  playlist: FilePlaylist;
}

/** An object around the records. Its name may come after them. */
class Holder implements FilePlaylist {
  readonly path: string;
  readonly parent: Holder | undefined;
  ownName = '';

  constructor(path: string, parent: Holder | undefined) {
    this.path = path;
    this.parent = parent;
  }

  get name(): string {
    return this.ownName || (this.path.endsWith('[]') ? '' : (this.parent?.name ?? ''));
  }
}

const NAME_KEY = /^\.(playlist_?)?(name|title)$/i;

/** A list in a cell, as data sets write one. */
export const cellOf = (values: string[] = []): string =>
  values.length > 1 ? JSON.stringify(values) : (values[0] ?? '');

/** The objects at these paths. Each path may have a playlist; otherwise the object around a list is its playlist. */
export function jsonRecords(
  file: TextFile,
  lists: Map<string, FilePlaylist | null>,
): AsyncIterable<JsonRecord[]> {
  const { limits } = file.options;
  let holder = new Holder('', undefined);
  let record: JsonRecord | undefined;
  let [prefix, depth, size] = [0, 0, 0];
  return walkJson(file, {
    open(path, line) {
      if (record) depth++;
      else if (lists.has(path)) {
        record = { line: line(), values: new Map(), playlist: lists.get(path) ?? holder };
        [prefix, depth, size] = [path.length + 1, 0, 0];
      } else holder = new Holder(path, holder);
    },
    value(path, text) {
      if (!record) {
        if (NAME_KEY.test(path.slice(holder.path.length))) holder.ownName ||= clean(text);
        return;
      }
      const key = path.slice(prefix);
      const values = record.values.get(key);
      if (values) values.push(text);
      else record.values.set(key, [text]);
      size += text.length + (values ? 1 : key.length);
      if (size > limits.maxRecordBytes) throw recordTooLong(record.line, limits);
    },
    close() {
      if (!record) holder = holder.parent ?? holder;
      if (!record || depth-- > 0) return undefined;
      const whole = record;
      record = undefined;
      return whole;
    },
  });
}
