import { isUtf8 } from 'node:buffer';
import type { IAudioMetadata } from 'music-metadata';
import type { Tags } from '../source.ts';

/** A part this short belongs to one name, as in "AC/DC". */
const MAX_FRAGMENT_LENGTH = 3;

/** Many taggers write UTF-8 where the format says Latin-1. Real Latin-1 is hardly ever valid as UTF-8. */
export function repaired(text: string): string {
  if (!/[\xc2-\xf4][\x80-\xbf]/.test(text) || /[^\0-\xff]/.test(text)) return text;
  const bytes = Buffer.from(text, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : text;
}

/** The parts of a frame that music-metadata cut at its slashes, as ID3 before 2.4 says it should. */
function slashedParts({ native, quality }: IAudioMetadata, ids: string[]): string[] | null {
  const parts = [...(native['ID3v2.3'] ?? []), ...(native['ID3v2.2'] ?? [])].filter(({ id }) =>
    ids.includes(id),
  );
  const hadNulls = quality.warnings.some(({ message }) =>
    message.includes(`${ids[0]} uses non standard null`),
  );
  return parts.length > 1 && !hadNulls ? parts.map(({ value }) => String(value)) : null;
}

function taggedArtists(metadata: IAudioMetadata): { artist: string; artists: string[] } {
  const { artist = '', artists = [] } = metadata.common;
  const parts = slashedParts(metadata, ['TPE1', 'TP1']);
  const wasCut = parts ?? slashedParts(metadata, ['TXXX:ARTISTS', 'TXXX:Artists']);
  const listed = wasCut && artists.some(({ length }) => length <= MAX_FRAGMENT_LENGTH) ? [] : artists;
  if (parts) return { artist: parts.join('/'), artists: listed };
  return { artist: listed[0] === artist ? listed.join(', ') : artist, artists: listed };
}

export function tagsOf(metadata: IAudioMetadata, seconds: number | undefined): Tags {
  const {
    title = '',
    album = '',
    albumartist = '',
    albumartists = [],
    genre = [],
    ...common
  } = metadata.common;
  const { artist, artists } = taggedArtists(metadata);
  const albumArtist =
    slashedParts(metadata, ['TPE2', 'TP2'])?.join('/') ??
    (albumartists[0] === albumartist ? albumartists.join('; ') : albumartist);
  return {
    artist: repaired(artist),
    artists: artists.map(repaired),
    title: repaired(title),
    album: repaired(album),
    albumArtist: repaired(albumArtist),
    isCompilation: common.compilation,
    genres: genre.map(repaired),
    year: common.year,
    disc: common.disk.no,
    trackNumber: common.track.no,
    seconds,
  };
}
