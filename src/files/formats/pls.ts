import { isWebAddress } from '../../music/links/links.ts';
import { parseServiceLink } from '../../music/links/service-links.ts';
import { Refusal } from '../../support/errors.ts';
import { formatNumber } from '../../support/words.ts';
import type { Line } from '../bytes/lines.ts';
import { clean } from '../cells/row.ts';
import { shareOf } from '../sampling.ts';
import { openEntries, type PlayerEntry } from './entries.ts';
import type { Format } from './format.ts';

const FIELDS = {
  file: 'location',
  title: 'label',
  length: 'length',
  artist: 'artist',
  album: 'album',
  genre: 'genre',
} as const;
const SETTING = /^(file|title|length|artist|album|genre)(\d{1,9}) ?= ?(.*)$/i;
const MAX_ENTRIES = 100_000;

const isStream = ({ location = '', length = '-1' }: PlayerEntry): boolean =>
  length === '-1' && isWebAddress(location) && !parseServiceLink(location) && !/%20| /.test(location);

/** An entry's lines may stand anywhere in the file, so none is complete before the end. */
async function* entriesOf(batches: AsyncIterable<Line[]>): AsyncIterable<PlayerEntry[]> {
  const entries = new Map<number, PlayerEntry>();
  let [offset, highest] = [0, 0];
  for await (const batch of batches) {
    for (const { number: line, text } of batch) {
      // Files that were joined count from 1 again.
      if (/^\s*\[playlist\]/i.test(text)) offset = highest + 1;
      const [, key, number, value = ''] = SETTING.exec(clean(text)) ?? [];
      if (!key) continue;
      const place = offset + Number(number);
      const entry = entries.get(place) ?? { line };
      entry[FIELDS[key.toLowerCase() as keyof typeof FIELDS]] = value;
      entries.set(place, entry);
      highest = Math.max(highest, place);
    }
    if (entries.size > MAX_ENTRIES)
      throw new Refusal(`The playlist has over ${formatNumber(MAX_ENTRIES)} entries. Save it as M3U or CSV.`);
  }
  yield [...entries].sort(([a], [b]) => a - b).map(([, entry]) => ({ ...entry, isStream: isStream(entry) }));
}

export const pls: Format = {
  extensions: ['pls'],
  open({ sample, lines, options }) {
    const texts = sample.slice(0, 30).map(({ text }) => clean(text));
    const isPls =
      (texts.some((text) => /^\[playlist\]$/i.test(text)) && texts.some((text) => /^\w+ ?=/.test(text))) ||
      shareOf(texts, (text) => SETTING.test(text)) > 0.5;
    return isPls ? openEntries('PLS playlist', () => entriesOf(lines()), options.limits) : null;
  },
};
