import type { Line } from '../bytes/lines.ts';
import { linkOf } from '../cells/links.ts';
import { clean, NO_DASH, rejected, splitAtDash, toRow } from '../cells/row.ts';
import { shareOf, shownRows } from '../sampling.ts';
import { namesArtistAndTitle, senseOf } from '../table/headers.ts';
import type { FileLimits, FileRow, FormatReader } from '../types.ts';

const NUMBER = /^#?(\d{1,5})(?:[.):] ?| [-–] | )/;
const BULLET_OR_CUE = /^(?:[-*•·] |[[(]?(?:\d+:)?\d+:\d\d[\])]? (?:[-–] )?)/;
const TRAILING_LINK = / (?:[-–] )?(https?:\/\/\S+)$/;
const TRAILING_LENGTH = / (?:[[(](\d+(?::\d\d){1,2})[\])]|[-–] (\d+(?::\d\d){1,2}))$/;

/** A spreadsheet quotes the lines that hold a comma. */
const unquoted = (text: string): string =>
  /^"[^"]*(""[^"]*)*"$/.test(text) ? text.slice(1, -1).replaceAll('""', '"') : text;

/** "50 Cent" and "2 Unlimited" begin with numbers too, but only a list's numbers count up. */
function isNumbered(texts: string[]): boolean {
  const numbers = texts.map((text) => Number(NUMBER.exec(text)?.[1]));
  if (texts.length === 1) return /^0*1[.)] /.test(texts[0] ?? '');
  const steps = numbers.slice(1).map((number, index) => Math.abs(number - (numbers[index] ?? 0)));
  return shareOf(steps, (step) => step === 1) > 0.6 || shareOf(texts, (text) => /^\d+[.)] /.test(text)) > 0.8;
}

/** Lines of "Artist - Title", which may be numbered, and may end in a length or a link. */
export function openList(
  lines: () => AsyncIterable<Line[]>,
  sample: Line[],
  limits: FileLimits,
): FormatReader {
  const withDash = sample.filter(({ text }) => splitAtDash(clean(text)));
  const [first] = withDash;
  const heading = splitAtDash(clean(first?.text ?? ''));
  const isHeading = heading && withDash.length > 1 && namesArtistAndTitle([heading.artist, heading.title]);
  const titleFirst = isHeading && !senseOf(heading.artist).ranks.artist;
  const texts = withDash.slice(isHeading ? 1 : 0).map(({ text }) => unquoted(clean(text)));
  const numbered = isNumbered(texts);
  const bare = (text: string) => (numbered ? text.replace(NUMBER, '') : text);
  const hasCues =
    shareOf(
      texts,
      (text) => BULLET_OR_CUE.test(bare(text)) && !!splitAtDash(bare(text).replace(BULLET_OR_CUE, '')),
    ) > 0.8;
  const hasLengths =
    shareOf(
      texts,
      (text) =>
        TRAILING_LENGTH.test(text.replace(TRAILING_LINK, '')) &&
        !!splitAtDash(text.replace(TRAILING_LENGTH, '')),
    ) > 0.5;

  function read({ number, text }: Line): FileRow {
    let rest = bare(unquoted(clean(text)));
    if (hasCues) rest = rest.replace(BULLET_OR_CUE, '');
    const link = TRAILING_LINK.exec(rest);
    if (link) rest = rest.slice(0, link.index);
    const length = hasLengths ? TRAILING_LENGTH.exec(rest) : null;
    const names = splitAtDash(length ? rest.slice(0, length.index) : rest);
    if (!names) return rejected(number, NO_DASH, text);
    const found = {
      ...(titleFirst ? { artist: names.title, title: names.artist } : names),
      length: length?.[1] ?? length?.[2] ?? '',
      musicFile: linkOf(link?.[1] ?? '', 'address'),
    };
    return toRow(number, found, limits, () => text);
  }

  const isEntry = (line: Line) => clean(line.text) !== '' && !(isHeading && line.number === first?.number);
  return {
    layout: {
      summary: `List of "${titleFirst ? 'Title - Artist' : 'Artist - Title'}" lines`,
      headers: [],
      columns: {},
      sample: shownRows(sample.map(({ text }) => [text])),
      notes: [],
    },
    async *rows() {
      for await (const batch of lines()) yield batch.filter(isEntry).map(read);
    },
  };
}
