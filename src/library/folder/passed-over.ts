import { clean } from '../../files/cells/row.ts';
import { clip } from '../../support/clip.ts';
import { formatNumber } from '../../support/words.ts';

const MAX_PATH_SHOWN = 60;

/** What somebody may expect a track from. A folder's path ends in a slash, and is given only if it is hidden. */
const KINDS: [RegExp, (count: string, first: string) => string][] = [
  [
    /\.cue$/i,
    (count, first) => `Cue sheets are not used, so each file is one track (${count}, such as ${first}).`,
  ],
  [/\.(zip|rar|7z|iso)$/i, (count, first) => `Archives are not opened (${count}, such as ${first}).`],
  [
    /\.(avi|m4v|mkv|mov|mpe?g|wmv)$/i,
    (count, first) => `Videos are passed over (${count}, such as ${first}).`,
  ],
  [/\/$/, (count, first) => `Hidden folders are passed over (${count}, such as ${first}).`],
];

/** Counts what a scan leaves aside without rejecting it. */
export class PassedOver {
  readonly #found = KINDS.map(([pattern, note]) => ({ pattern, note, count: 0, first: '' }));

  add(path: string): void {
    const kind = this.#found.find(({ pattern }) => pattern.test(path));
    if (kind && kind.count++ === 0) kind.first = clip(clean(path), MAX_PATH_SHOWN);
  }

  get notes(): string[] {
    return this.#found.flatMap(({ note, count, first }) =>
      count > 0 ? note(formatNumber(count), first) : [],
    );
  }
}
