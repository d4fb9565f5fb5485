import { splitGenres } from '../../files/cells/lists.ts';
import { clean, type RawTrack, toRow } from '../../files/cells/row.ts';
import { namesFromPath } from '../../files/path-names.ts';
import type { FileLimits, FileRow } from '../../files/types.ts';
import type { LibraryItem, Tags } from '../../library/source.ts';
import { UNKNOWN_ARTIST } from '../../music/tracks/credits.ts';

/** What rippers and music servers write where they know nothing. */
const PLACEHOLDER = /^(\[(unknown( artist| album)?|non-album tracks)\]|<unknown>|unknown (artist|album))$/i;

const EAST_ASIAN = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;

export const nameOf = (text = ''): string => (PLACEHOLDER.test(clean(text)) ? '' : clean(text));

/** East Asian taggers put a slash or their own comma between artists, and no name there has either. */
function artistsOf({ artist = '', artists = [] }: Tags): string[] {
  const names = artist.split(/[/／、]/);
  const isList = artists.length < 2 && names.length > 1 && names.some((name) => EAST_ASIAN.test(name));
  return (isList ? names : artists).map(nameOf).filter(Boolean);
}

const asText = (number: number | null | undefined): string => (number ? String(number) : '');

function fromTags(tags: Tags) {
  const albumArtist = nameOf(tags.albumArtist);
  return {
    artist: nameOf(tags.artist) || albumArtist,
    artists: artistsOf(tags),
    title: clean(tags.title ?? ''),
    album: nameOf(tags.album),
    albumArtist,
    compilation: tags.isCompilation ? '1' : '',
    genres: (tags.genres ?? []).flatMap((genre) => splitGenres(clean(genre))),
    year: asText(tags.year),
    disc: asText(tags.disc),
    trackNumber: asText(tags.trackNumber),
    length: asText(tags.seconds && Math.max(1, Math.round(tags.seconds))),
  } satisfies RawTrack;
}

/** Where the tags lack the artist or the title, the path fills their gaps, and the row is a guess. */
export function libraryRow(
  line: number,
  { audio, path }: Pick<LibraryItem, 'audio' | 'path'>,
  tags: Tags,
  limits: FileLimits,
): { row: FileRow; isGuess: boolean } {
  const found = fromTags(tags);
  const isGuess = !found.artist || !found.title;
  if (isGuess) {
    const names = namesFromPath(path);
    for (const field of Object.keys(names) as (keyof typeof names)[]) found[field] ||= nameOf(names[field]);
  }
  const row = toRow(line, { ...found, artist: found.artist || UNKNOWN_ARTIST }, limits, () => path);
  if ('track' in row) {
    row.track.audio = audio;
    if (!found.artist) row.warning ??= 'neither its tags nor its path name an artist';
  }
  return { row, isGuess };
}
