import type { Line } from '../../bytes/lines.ts';
import { linkOf } from '../../cells/links.ts';
import { type Names, NO_DASH, splitAtDash, splitLabel } from '../../cells/names.ts';
import { clean, type RawTrack, rejected, toRow } from '../../cells/row.ts';
import { layoutWithoutColumns } from '../../layout.ts';
import { shareOf, shownRows } from '../../sampling.ts';
import { namesArtistAndTitle, senseOf } from '../../table/headers.ts';
import type { FileRow, FormatReader } from '../../types.ts';
import type { Format, TextFile } from '../format.ts';
import { hasTightDashes, splitAtLooseDash } from './dashes.ts';
import { markRemover } from './marks.ts';

const HEADING = /^#{1,6} /;
/** How the lists of DJ sets write a track that nobody recognised. */
const UNIDENTIFIED = /^(\?+|ID)$/;
/** foobar2000 copies "Album artist - [Album CD1 #01] Title // Artist". */
const FOOBAR = /^\[(?:(.+?)(?: CD(\d+))? )?#(\d+)\] (.+?)(?: \/\/ (.+))?$/;

function withAlbum(names: Names): RawTrack {
  const [, album = '', disc = '', trackNumber = '', title, artist] = FOOBAR.exec(names.title) ?? [];
  if (!title) return names;
  return {
    artist: artist ?? names.artist,
    albumArtist: artist ? names.artist : '',
    title,
    album,
    disc,
    trackNumber,
  };
}

function openList({ lines, sample, options: { limits } }: TextFile): FormatReader {
  const allowsTight = hasTightDashes(sample.map(({ text }) => clean(text)));
  const split = (text: string) => splitLabel(text) ?? splitAtLooseDash(text, allowsTight);
  // A wiki numbers its lines with the sign that makes a heading in Markdown.
  const hasHeadings = shareOf(sample, ({ text }) => HEADING.test(text) && !!split(clean(text))) <= 0.5;
  const isTitleLine = (text: string) => hasHeadings && HEADING.test(text);
  const withDash = sample.filter(({ text }) => split(clean(text)) && !isTitleLine(text));
  const [first] = withDash;
  const header = splitAtDash(clean(first?.text ?? ''));
  const isHeader = header && withDash.length > 1 && namesArtistAndTitle([header.artist, header.title]);
  const titleFirst = isHeader && !senseOf(header.artist).ranks.artist;
  const texts = withDash.slice(isHeader ? 1 : 0).map(({ text }) => clean(text));
  const withoutMarks = markRemover(texts, (text) => split(text) !== null);

  function read({ number, text }: Line): FileRow {
    if (isTitleLine(text)) return rejected(number, 'a heading, not a track', text);
    const { text: label, length, link } = withoutMarks(clean(text));
    const names = split(label);
    if (!names) return rejected(number, NO_DASH, text);
    if (UNIDENTIFIED.test(names.artist) && UNIDENTIFIED.test(names.title))
      return rejected(number, 'an unidentified track', text);
    const found = {
      ...withAlbum(titleFirst ? { artist: names.title, title: names.artist } : names),
      length,
      musicFile: linkOf(link, 'address'),
    };
    return toRow(number, found, limits, () => text);
  }

  const isEntry = (line: Line) => clean(line.text) !== '' && !(isHeader && line.number === first?.number);
  return {
    layout: layoutWithoutColumns(
      `List of "${titleFirst ? 'Title - Artist' : 'Artist - Title'}" lines`,
      shownRows(sample.map(({ text }) => [text])),
      allowsTight ? ['Lines were split at dashes without spaces. Check the names.'] : [],
    ),
    async *rows() {
      for await (const batch of lines()) yield batch.filter(isEntry).map(read);
    },
  };
}

/** Lines of "Artist - Title", which may be numbered, and may end in a length or a link. */
export const list: Format = {
  extensions: ['txt', 'md'],
  open: (file) => (file.sample.length > 0 ? openList(file) : null),
};
