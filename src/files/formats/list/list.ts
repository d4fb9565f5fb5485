import { withoutVideoNotes } from '../../../music/tracks/title-notes.ts';
import type { Line } from '../../bytes/lines.ts';
import { bareLinkRow, linkOf } from '../../cells/links.ts';
import { type Names, splitAtDash } from '../../cells/names.ts';
import { clean, type RawTrack, rejected, toRow } from '../../cells/row.ts';
import { layoutWithoutColumns } from '../../layout.ts';
import { shareOf, shownRows } from '../../sampling.ts';
import { namesArtistAndTitle, senseOf } from '../../table/headers.ts';
import type { FileRow, FormatReader } from '../../types.ts';
import type { Format, TextFile } from '../format.ts';
import { formOf, oriented } from './forms.ts';
import { isComment, labelsOf, markRemover, splitOffLink } from './marks.ts';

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
  const labels = labelsOf(sample.map(({ text }) => text));
  const usual = formOf(labels);
  const hasNames = (text: string) => usual.split(splitOffLink(text).text) !== null;
  // A wiki numbers its lines with the sign that makes a heading in Markdown.
  const hasHeadings = shareOf(sample, ({ text }) => HEADING.test(text) && hasNames(clean(text))) <= 0.5;
  const isTitleLine = (text: string) => hasHeadings && HEADING.test(text);
  const named = sample.filter(({ text }) => hasNames(clean(text)) && !isTitleLine(text) && !isComment(text));
  const [first] = named;
  const header = splitAtDash(clean(first?.text ?? ''));
  const isHeader = header && named.length > 1 && namesArtistAndTitle([header.artist, header.title]);
  const texts = named.slice(isHeader ? 1 : 0).map(({ text }) => clean(text));
  const withoutMarks = markRemover(texts, hasNames);
  const form = oriented(
    usual,
    texts.map((text) => withoutVideoNotes(withoutMarks(text).text)),
    isHeader ? !senseOf(header.artist).ranks.artist : undefined,
  );

  function read({ number, text }: Line): FileRow {
    if (isTitleLine(text)) return rejected(number, 'a heading, not a track', text);
    if (isComment(text)) return rejected(number, 'a comment, not a track', text);
    const { text: label, length, link } = withoutMarks(clean(text));
    const names = form.split(withoutVideoNotes(label)) ?? form.split(label);
    if (!names) {
      const bare = bareLinkRow(number, link || label);
      const hasWords = link !== '' && /\p{L}/u.test(label);
      return bare && !hasWords
        ? bare
        : { ...bare, ...rejected(number, `not in the form "${form.name}"`, text) };
    }
    if (UNIDENTIFIED.test(names.artist) && UNIDENTIFIED.test(names.title))
      return rejected(number, 'an unidentified track', text);
    const found = { ...withAlbum(names), length, musicFile: linkOf(link, 'address') };
    return toRow(number, found, limits, () => text);
  }

  const isEntry = (line: Line) => clean(line.text) !== '' && !(isHeader && line.number === first?.number);
  return {
    layout: layoutWithoutColumns(
      `List of "${form.name}" lines`,
      shownRows(sample.map(({ text }) => [text])),
      form.note ? [form.note] : [],
    ),
    async *rows() {
      for await (const batch of lines()) yield batch.filter(isEntry).map(read);
    },
  };
}

/** Lines of an artist and a title, which may have a number, a length and a link. */
export const list: Format = {
  extensions: ['txt', 'md'],
  open: (file) => (file.sample.length > 0 ? openList(file) : null),
};
