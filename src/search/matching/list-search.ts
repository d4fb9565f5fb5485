import { mapYielding } from '../../support/pace.ts';
import { find, firstOf, type SearchResult } from './find.ts';
import { type Interpretation, longestFirst, parseQuery, type Query } from './query.ts';
import { isOrdinary } from './spelling.ts';
import { Searchable } from './terms.ts';

interface Row<T> {
  item: T;
  title: string;
  artist: string;
  entry?: Searchable<T>;
}

/** Searches a list as a catalogue is searched, without keeping an index. Ties keep the given order. */
export function searchList<T>(
  items: T[],
  query: string,
  textOf: (item: T) => string | { title: string; artist: string },
  limit: number,
): SearchResult<T> {
  const parsed = parseQuery(query);
  if (parsed.interpretations.length === 0) return firstOf(items, limit);
  const rows = items.map((item): Row<T> => {
    const text = textOf(item);
    return typeof text === 'string'
      ? { item, title: text, artist: '' }
      : { item, title: text.title, artist: text.artist };
  });
  const entryOf = (row: Row<T>) => (row.entry ??= new Searchable(row.item, row.title, row.artist));
  const all = () => rows.map(entryOf);
  let allTerms: string | undefined;
  const matching = (interpretation: Interpretation) => {
    const guess = interpretation.find((word) => word.guessed);
    if (!guess) return rows.filter(sieveOf(parsed)).map(entryOf);
    allTerms ??= all()
      .map((entry) => entry.terms)
      .join('');
    return allTerms.includes(` ${guess.text}`) ? all() : [];
  };
  return find(parsed, { matching, misspelt: all, near: all }, { limit });
}

/** Rules out most ordinary names before the cost of making their entries: they lack the longest word. */
function sieveOf({ essential }: Query): (row: Row<unknown>) => boolean {
  const [longest] = longestFirst(essential);
  const letters = [...(longest?.parts[0]?.text ?? longest?.text ?? '')].filter((letter) =>
    /[a-z\d]/.test(letter),
  );
  const start = essential.length === 1 && letters.length > 0 ? '(?<![a-z\\d])' : '';
  const word = new RegExp(start + letters.join('[^a-z\\d]*'), 'i');
  const mayHold = (name: string) => name !== '' && (!isOrdinary(name) || word.test(name));
  return ({ title, artist }) => mayHold(title) || mayHold(artist);
}

/** For a long list that is searched key after key: its words are worked out once, with breaks for other work. */
export async function prepareList<T>(
  items: readonly T[],
  textOf: (item: T) => { title: string; artist: string },
) {
  const entries = await mapYielding(items, (item) => {
    const { title, artist } = textOf(item);
    return new Searchable(item, title, artist);
  });
  const all = () => entries;
  return (query: string, limit: number): SearchResult<T> => {
    const parsed = parseQuery(query);
    if (parsed.interpretations.length === 0) return firstOf(items, limit);
    return find(parsed, { matching: all, misspelt: all, near: all }, { limit });
  };
}
