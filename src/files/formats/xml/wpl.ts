import { clean } from '../../cells/row.ts';
import { openEntries, type PlayerEntry } from '../entries.ts';
import { type Format, rootOf } from '../format.ts';
import { walkXml, type XmlElement } from './walk.ts';

/** Windows Media Player writes only `src`. Zune and Groove add the tags. */
const TAGS = {
  src: 'location',
  trackArtist: 'artist',
  trackTitle: 'title',
  albumTitle: 'album',
  albumArtist: 'albumArtist',
  duration: 'length',
};

function entryOf({ name, attributes, line }: XmlElement): PlayerEntry | undefined {
  if (name !== 'media') return undefined;
  const tags = Object.entries(TAGS).map(([tag, field]) => [field, clean(attributes[tag] ?? '')]);
  return {
    ...Object.fromEntries(tags.filter(([, text]) => text)),
    line,
    lengthStyle: { unit: 'milliseconds' },
  };
}

export const wpl: Format = {
  extensions: ['wpl', 'zpl'],
  open: ({ start, source, options: { limits } }) =>
    rootOf(start) === 'smil'
      ? openEntries('Windows Media playlist', () => walkXml(source.chunks(), limits, entryOf), limits)
      : null,
};
