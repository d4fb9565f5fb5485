import { clean } from '../../cells/row.ts';
import { firstItems } from '../../sampling.ts';
import type { FileRow, FormatReader } from '../../types.ts';
import { type Format, plainLayout, rootOf, type TextFile } from '../format.ts';
import { type TagRules, type TagTexts, taggedRow, withoutListPositions } from '../tagged.ts';
import { type CollectionItem, type PlaylistFact, withPlaylists } from './playlists.ts';
import { walkXml, type XmlElement } from './walk.ts';

/** Fields go by the name of a child element, a plist's key, or `element@attribute`. */
interface XmlRules extends TagRules {
  root: string;
  extensions: string[];
  summary: string;
  /** A track's element, after its parent. */
  track: string;
  /** For a library. Both get each element as it closes, and the plist's key before it. */
  playlists?: {
    /** What the playlists call the track that this element is, or is in. */
    trackKey(element: XmlElement, key: string | null): string | undefined;
    read(element: XmlElement, key: string | null): PlaylistFact | undefined;
  };
}

function itemsOf(
  { source, options: { limits } }: TextFile,
  rules: XmlRules,
): AsyncIterable<CollectionItem[]> {
  const fields = new Map(Object.entries(rules.fields));
  const isTrack = (element?: XmlElement) => `${element?.parent?.name}/${element?.name}` === rules.track;
  let tags: TagTexts = {};
  let nextKey: string | null = null;
  let trackKey: string | undefined;
  const keep = (name: string, text: string) => {
    const field = fields.get(name);
    if (field) tags[field] ||= clean(text);
  };
  return walkXml(source.chunks(), limits, (element): CollectionItem | undefined => {
    const key = nextKey;
    nextKey = element.name === 'key' ? element.text : null;
    if (!isTrack(element) && !isTrack(element.parent)) return rules.playlists?.read(element, key);
    trackKey ??= rules.playlists?.trackKey(element, key);
    // A plist writes a flag as an empty element.
    keep(key ?? element.name, element.name === 'true' ? 'true' : element.text);
    for (const [name, text] of Object.entries(element.attributes)) keep(`${element.name}@${name}`, text);
    if (!isTrack(element) || Object.keys(tags).length === 0) return undefined;
    const item = { row: taggedRow(element.line, tags, rules, limits), keys: [trackKey, tags.link] };
    [tags, trackKey] = [{}, undefined];
    return item;
  });
}

async function* rowsOf(items: AsyncIterable<CollectionItem[]>): AsyncIterable<FileRow[]> {
  for await (const batch of items) yield batch.flatMap((item) => ('row' in item ? item.row : []));
}

async function openXml(file: TextFile, rules: XmlRules): Promise<FormatReader> {
  const first = await firstItems(rowsOf(itemsOf(file, rules)), 50);
  const checked = withoutListPositions(rules, first);
  const items = () => itemsOf(file, checked);
  const reader = { layout: plainLayout(rules.summary, first), rows: () => rowsOf(items()) };
  return rules.playlists ? withPlaylists(reader, items) : reader;
}

export const xmlFormat = (rules: XmlRules): Format => ({
  extensions: rules.extensions,
  open: (file) => (rootOf(file.start) === rules.root ? openXml(file, rules) : null),
});
