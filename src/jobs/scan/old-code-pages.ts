// Old taggers wrote each country's own code page where the format says Latin-1.
import iconv from 'iconv-lite';
import { CODE_PAGES, guessCodePage } from '../../files/bytes/code-page.ts';
import type { Tags } from '../../library/source.ts';
import { append } from '../../support/lists.ts';
import { repaired } from '../../support/utf8.ts';

export interface TaggedFile {
  path: string;
  tags: Tags;
}

const WESTERN = 'Windows-1252';
/** They hold the same letters as Latin-1, and no tagger wrote them. */
const NEVER_GUESSED = ['Macintosh', 'CP850'];
const MAY_BE_BYTES = /^[\0-\xff]*[\x80-\xff][\0-\xff]*$/;
/** Control codes, three accents in a row, or a sign within a word. Only such text is ever guessed at. */
const UNLIKE_LATIN_1 = /[\x80-\x9f]|[\xa1-\xff]{3}|\p{L}[£¥¯±³¶¹¼¾¿]\p{L}|\p{L}[³¹¿](?!\S)/u;
const ACCENT_IN_WORD = /[a-z][\xc0-\xff]|[\xc0-\xff][a-z]/i;

const bytesOf = (text: string): Buffer => Buffer.from(text, 'latin1');
const decoded = (text: string, page: string): string => iconv.decode(bytesOf(text), page);
const plain = (text: string): string => text.normalize('NFC').toLowerCase();

const textsOf = ({ artist = '', title = '', album = '', albumArtist = '' }: Tags) => [
  artist,
  title,
  album,
  albumArtist,
];

function mapTexts(tags: Tags, map: (text: string) => string): Tags {
  const mend = (text = '') => (MAY_BE_BYTES.test(text) ? map(text) : text);
  const [artist, title, album, albumArtist] = textsOf(tags).map(mend);
  return {
    ...tags,
    artist,
    title,
    album,
    albumArtist,
    artists: tags.artists?.map(mend),
    genres: tags.genres?.map(mend),
  };
}

const isUtf8Text = (text: string): boolean => repaired(text) !== text;
const doubtfulIn = (tags: Tags): string[] =>
  textsOf(tags).filter((text) => MAY_BE_BYTES.test(text) && !isUtf8Text(text));

/** The page under which one of the texts stands in the evidence. One letter alone may do so by chance. */
const pageShownBy = (texts: string[], evidence: string): string | undefined =>
  /[^ -~\n]/.test(evidence)
    ? CODE_PAGES.find((page) =>
        texts.some((text) => text.length > 2 && evidence.includes(plain(decoded(text, page)).trim())),
      )
    : undefined;

function guessedPage(texts: string[]): string {
  if (!texts.some((text) => UNLIKE_LATIN_1.test(text))) return WESTERN;
  const page = guessCodePage(bytesOf(texts.join('\n')));
  return NEVER_GUESSED.includes(page) ? WESTERN : page;
}

/** Decodes the tags of one folder's files. Paths and sound tags are the best evidence, and then an album's texts together. */
export function withDecodedTags<File extends TaggedFile>(files: File[]): File[] {
  const albums = new Map<string, string[]>();
  const albumOf = ({ tags }: File) => `${tags.album || tags.artist}`;
  for (const file of files) for (const text of doubtfulIn(file.tags)) append(albums, albumOf(file), text);
  const sound = ({ path, tags }: File) => [path, ...textsOf(tags).filter((text) => !MAY_BE_BYTES.test(text))];
  const evidence = albums.size > 0 ? plain(files.flatMap(sound).join('\n')) : '';
  const pages = new Map(
    [...albums].map(([album, all]) => {
      const texts = [...new Set(all)];
      return [album, pageShownBy(texts, evidence) ?? guessedPage(texts)];
    }),
  );

  return files.map((file) => {
    const texts = doubtfulIn(file.tags);
    const page = pages.get(albumOf(file)) ?? WESTERN;
    // A compilation may have Björk among its Russians: in another script, her name would mix two alphabets.
    const isLatin = (text: string) =>
      !UNLIKE_LATIN_1.test(text) &&
      ACCENT_IN_WORD.test(text) &&
      /[^\p{sc=Latin}\P{L}]/u.test(decoded(text, page));
    const own = texts.every(isLatin) && !pageShownBy(texts, plain(file.path)) ? WESTERN : page;
    return {
      ...file,
      tags: mapTexts(file.tags, (text) => (isUtf8Text(text) ? repaired(text) : decoded(text, own))),
    };
  });
}
