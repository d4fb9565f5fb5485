import { type Found, find, firstOf } from './find.ts';
import { parseQuery } from './query.ts';
import { entryOf } from './terms.ts';

/** Searches a list as a catalogue is searched, without keeping an index. Ties keep the given order. */
export function searchList<T>(
  items: T[],
  query: string,
  textOf: (item: T) => string | { title: string; artist: string },
  limit: number,
): Found<T> {
  const parsed = parseQuery(query);
  if (parsed.readings.length === 0) return firstOf(items, limit);
  const entries = items.map((item) => {
    const text = textOf(item);
    return typeof text === 'string' ? entryOf(item, text) : entryOf(item, text.title, text.artist);
  });
  const all = () => entries;
  return find(parsed, { matching: all, misspelt: all, near: all }, { limit });
}
