// The ways in which a typed list joins an artist and a title.
import { fold } from '../../../music/names.ts';
import { isVersionNote } from '../../../music/tracks/title-notes.ts';
import { type Names, splitAtLastDash, splitLabel } from '../../cells/names.ts';
import { shareOf } from '../../sampling.ts';
import { fieldsNamed } from '../../table/headers.ts';
import { hasTightDashes, splitAtLooseDash } from './dashes.ts';

export interface ListForm {
  /** Such as "Artist - Title". */
  name: string;
  split(text: string): Names | null;
  note?: string;
}

const BY_AFTER_QUOTES = /^["“„«'‘](?<title>.+)["”“»'’],? by (?<artist>.+)$/i;
/** The last one, for the sake of "Stand by Me". */
const BY = /^(?<title>.+?),? by (?!.* by )(?<artist>.+)$/i;
const COLON = /^(?<artist>[^:]*\p{L}[^:]*?) ?(?:: |：)["“]?(?<title>.+?)["”]?$/u;
/** Titles that many artists have. */
const COMMON_TITLE = /^(intro|outro|interlude|untitled|id|\?+|track ?\d+)$/;
const MIN_SHARE_REPEATED = 0.1;

const splitBy = (pattern: RegExp, text: string) => (pattern.exec(text)?.groups as Names | undefined) ?? null;
const splitAtBy = (text: string) => splitBy(BY_AFTER_QUOTES, text) ?? splitBy(BY, text);
const splitAtColon = (text: string) => splitBy(COLON, text);

/** Settings and logs have colons too, after keys in lower case or words such as "Title". */
function hasArtistAndColon(text: string): boolean {
  const artist = splitAtColon(text)?.artist;
  return !!artist && /[\p{Lu}\p{Lo}]/u.test(artist) && fieldsNamed([artist]).size === 0;
}

/** Artists come again in a list, and titles hardly do. */
function repeatsLastSide(texts: string[]): boolean {
  const lines = [...new Set(texts.map(fold))].filter(splitAtLastDash);
  const repeatsOf = (names: string[]) => names.length - new Set(names).size;
  const first = repeatsOf(lines.flatMap((line) => splitLabel(line)?.artist ?? []));
  const last = repeatsOf(
    lines
      .flatMap((line) => splitAtLastDash(line)?.artist ?? [])
      .filter((name) => !isVersionNote(name) && !COMMON_TITLE.test(name)),
  );
  return last >= 2 + 4 * first && last >= MIN_SHARE_REPEATED * lines.length;
}

const swapped = (names: Names | null) => names && { artist: names.title, title: names.artist };

/** How most of these lines divide, whichever side the artist is on. */
export function formOf(texts: string[]): ListForm {
  const allowsTight = hasTightDashes(texts);
  const atDash = (text: string) => splitLabel(text) ?? splitAtLooseDash(text, allowsTight);
  const dashes = shareOf(texts, (text) => atDash(text) !== null);
  const prevails = (test: (text: string) => boolean) => dashes < 0.4 && shareOf(texts, test) > 0.6;
  if (prevails((text) => splitAtBy(text) !== null))
    return { name: 'Title by Artist', split: (text) => splitAtBy(text) ?? atDash(text) };
  if (prevails(hasArtistAndColon))
    return { name: 'Artist: Title', split: (text) => splitAtColon(text) ?? atDash(text) };
  return {
    name: 'Artist - Title',
    split: (text) => atDash(text) ?? splitBy(BY_AFTER_QUOTES, text),
    ...(allowsTight && { note: 'Lines were split at dashes without spaces. Check the names.' }),
  };
}

/** A dashed list is turned round if its header says so, or, without one, if its last side repeats. */
export function oriented(form: ListForm, texts: string[], isTitleFirst: boolean | undefined): ListForm {
  if (form.name !== 'Artist - Title' || !(isTitleFirst ?? repeatsLastSide(texts))) return form;
  return {
    ...form,
    name: 'Title - Artist',
    split: (text) => splitAtLastDash(text) ?? splitBy(BY_AFTER_QUOTES, text) ?? swapped(form.split(text)),
    ...(!isTitleFirst && { note: 'Lines were read as "Title - Artist", because the last names repeat.' }),
  };
}
