// Any other JSON: its array of tracks is found, and read as a table whose headers are the keys.
import { Refusal } from '../../../support/errors.ts';
import { WHAT_IS_READ } from '../../bytes/binary.ts';
import { clean } from '../../cells/row.ts';
import { mapBatches } from '../../sampling.ts';
import { fieldsNamed, namesArtistAndTitle } from '../../table/headers.ts';
import { openTable } from '../../table/table.ts';
import type { FormatReader } from '../../types.ts';
import { type Format, isJson, type TextFile } from '../format.ts';
import { cellOf, jsonRecords } from './records.ts';
import { walkJson } from './walk.ts';

interface List {
  path: string;
  keys: string[];
}

const MAX_PATHS = 5000;
const MAX_PATH_LENGTH = 300;
const MAX_COLUMNS = 300;
const TRACKS = /\.(tracks?|songs|track_?list)(\.(items|data))?\[\]$/i;
const NOT_TRACKS = /\.(\w*(albums?|artists?)|releases|shows|episodes|banned\w*)(\.(items|data))?\[\]$/i;
/** Keys that only wrap a value. */
const WRAPPER = /^(attributes|snippet|node|item|data|fields|tags|common)\.|\.#text$/;

const headerOfKey = (key: string): string => key.replaceAll('[]', '').replace(WRAPPER, '');
const depthOf = ({ path }: List): number => path.split('[]').length;
const lastKeyOf = (path: string): string => clean(/([^.]*)\[\]$/.exec(path)?.[1] ?? '');

/** Every array of objects, with the keys that they have anywhere in the file. JSON Lines are one too. */
async function listsOf(file: TextFile): Promise<List[]> {
  const [lists, leaves] = [new Set<string>(), new Set<string>()];
  const add = (paths: Set<string>, path: string) =>
    paths.size < MAX_PATHS && path.length < MAX_PATH_LENGTH && paths.add(path);
  let tops = 0;
  const walk = walkJson(file, {
    open: (path) => (path.endsWith('[]') || (path === '' && ++tops > 1)) && add(lists, path),
    value: (path) => add(leaves, path),
    close: () => undefined,
  });
  for await (const _ of walk);
  const keysOf = (path: string) =>
    [...leaves].filter((leaf) => leaf.startsWith(`${path}.`)).map((leaf) => leaf.slice(path.length + 1));
  return [...lists].map((path) => ({ path, keys: keysOf(path).slice(0, MAX_COLUMNS) }));
}

/** A list that is called tracks wins even without artists, or the albums around it would pass for tracks. */
function scoreOf({ path, keys }: List): number {
  if (keys.length === 0 || NOT_TRACKS.test(path)) return 0;
  const headers = keys.map(headerOfKey);
  const fields = fieldsNamed(headers);
  const isCalledTracks = TRACKS.test(path) && fields.has('title');
  if (namesArtistAndTitle(headers)) {
    const hasTrackList = keys.some((key) => TRACKS.test(`.${key.slice(0, key.lastIndexOf('[]') + 2)}`));
    return hasTrackList ? 0 : isCalledTracks ? 4 : 3;
  }
  if (isCalledTracks) return 2;
  const isWholeFile = path === '' || path === '[]';
  return keys.length > 1 && (fields.size > 0 || isWholeFile) ? 1 : 0;
}

async function openObjects(file: TextFile): Promise<FormatReader> {
  const scored = (await listsOf(file)).map((list) => ({ ...list, score: scoreOf(list) }));
  // Playlists hold their tracks' keys too, so of two lists the inner one is meant.
  const [best, ...others] = scored
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score || (a.score > 1 ? depthOf(b) - depthOf(a) : 0));
  if (!best) throw new Refusal(`This JSON holds no list of tracks. ${WHAT_IS_READ}`);
  const rivals = others.filter((list) => list.score >= 3 && depthOf(list) === depthOf(best));
  const parentOf = ({ path }: List) => path.replace(/[^.]*$/, '');
  const lists = [best, ...rivals.filter((list) => parentOf(list) === parentOf(best))];
  const keys = [...new Set(lists.flatMap((list) => list.keys))].slice(0, MAX_COLUMNS);
  const paths = new Map(lists.map(({ path }) => [path, lists.length > 1 ? { name: lastKeyOf(path) } : null]));
  const records = () =>
    mapBatches(jsonRecords(file, paths), ({ line, values, playlist }) => ({
      line,
      playlist,
      cells: keys.map((key) => cellOf(values.get(key))),
    }));
  const reader = await openTable({ summary: 'JSON', headers: keys.map(headerOfKey), records }, file.options);
  if (rivals.length >= lists.length)
    reader.layout.notes.push(`The file has other lists of tracks. Only "${lastKeyOf(best.path)}" was read.`);
  return { ...reader, prefersPlaylistName: true };
}

export const jsonObjects: Format = {
  extensions: ['json', 'jsonl'],
  open: (file) => (isJson(file.start) ? openObjects(file) : null),
};
