// Reads the tags as written. music-metadata's own summary lets a stale tag at a file's end win over the main one.
import type { IAudioMetadata } from 'music-metadata';
import { append } from '../../support/lists.ts';
import type { Tags } from '../source.ts';

/** Of a file that has several tags, the first that knows a field gives it. */
const TAG_ORDER = 'vorbis iTunes asf matroska ID3v2.4 ID3v2.3 ID3v2.2 APEv2 exif AIFF ID3v1'.split(' ');

/** Each format's names for a field, in capitals and without spaces or underscores, the surest first. */
const KEYS = {
  artist: 'ARTIST TPE1 TP1 ©ART AUTHOR IART AUTH',
  artists: 'ARTISTS WM/ARTISTS',
  title: 'TITLE TIT2 TT2 ©NAM INAM TITL NAME',
  album: 'ALBUM TALB TAL ©ALB WM/ALBUMTITLE IPRD IRPD',
  albumArtist: 'ALBUMARTIST TPE2 TP2 AART WM/ALBUMARTIST',
  albumArtists: 'ALBUMARTISTS',
  albumId: 'MUSICBRAINZALBUMID MUSICBRAINZ/ALBUMID',
  compilation: 'COMPILATION TCMP TCP CPIL WM/ISCOMPILATION',
  genre: 'GENRE TCON TCO ©GEN GNRE WM/GENRE IGNR',
  year: 'DATE TDRC TYER TYE ©DAY WM/YEAR ICRD YEAR DATERELEASED DATERECORDED RELEASEDATE TDRL ORIGINALDATE TDOR',
  disc: 'DISCNUMBER TPOS TPA DISK DISC WM/PARTOFSET',
  track: 'TRACKNUMBER TRCK TRK TRKN TRACK WM/TRACKNUMBER ITRK IPRT PARTNUMBER',
};

/** A part this short belongs to one name, as in "AC/DC". */
const MAX_FRAGMENT_LENGTH = 3;
const YEAR = /(?<!\d)(1\d{3}|20\d\d)(?:[01]\d[0-3]\d)?(?!\d)|^\d{4}((?:19|20)\d\d)$/;
const ON_VINYL = /^[A-H]\d{0,2}$/i;

export type WrittenTags = Pick<IAudioMetadata, 'native'> & Partial<Pick<IAudioMetadata, 'quality'>>;

/** Matroska names the album's tags as it does the track's, and says whose they are. */
const keyOf = (id: string): string =>
  id
    .toUpperCase()
    .replace(/^ALBUM:(?:TITLE|(ARTIST))$/, 'ALBUM$1')
    .replace(/^.*:|[ _]/g, '');

function readerOf({ native, quality }: WrittenTags, type: string) {
  const byKey = new Map<string, string[]>();
  for (const { id, value } of native[type] ?? []) {
    const text = typeof value === 'object' ? '' : String(value);
    if (text.trim()) append(byKey, keyOf(id), text);
  }
  return (field: keyof typeof KEYS) => {
    const key = KEYS[field].split(' ').find((name) => byKey.has(name)) ?? '';
    const values = byKey.get(key) ?? [];
    // music-metadata cuts these at slashes, as ID3 before 2.4 says it should.
    const wasCut =
      values.length > 1 &&
      /^ID3v2\.[23]/.test(type) &&
      !quality?.warnings.some(({ message }) => message.includes(`${key} uses non standard null`));
    return { values: [...new Set(values)], whole: wasCut ? values.join('/') : null };
  };
}

type Reader = ReturnType<typeof readerOf>;

function artistsIn(read: Reader): Pick<Tags, 'artist' | 'artists'> {
  const [credit, list] = [read('artist'), read('artists')];
  const { values, whole } = list.values.length > 0 ? list : credit;
  const isOneName = (credit.whole ?? whole) && values.some(({ length }) => length <= MAX_FRAGMENT_LENGTH);
  return {
    artist: credit.whole ?? (credit.values.join(', ') || whole || values.join(', ')),
    artists: isOneName ? [] : values,
  };
}

function albumArtistIn(read: Reader): string {
  const [credit, list] = [read('albumArtist'), read('albumArtists')];
  if (list.values.length > 1 && !list.whole) return list.values.join('; ');
  return credit.whole ?? (credit.values.join('; ') || (list.values[0] ?? ''));
}

export function tagsOf(written: WrittenTags, seconds: number | undefined): Tags {
  const readers = TAG_ORDER.filter((type) => written.native[type]).map((type) => readerOf(written, type));
  const firstWith = (...fields: (keyof typeof KEYS)[]) =>
    readers.find((read) => fields.some((field) => read(field).values.length > 0));
  const valuesOf = (field: keyof typeof KEYS) => firstWith(field)?.(field).values ?? [];
  const [[title = ''], [album = ''], [track = '']] = [
    valuesOf('title'),
    valuesOf('album'),
    valuesOf('track'),
  ];
  const [credits, albumCredits] = [firstWith('artist', 'artists'), firstWith('albumArtist', 'albumArtists')];
  const year = readers.map((read) => YEAR.exec(read('year').values[0] ?? '')).find(Boolean);
  return {
    ...(credits ? artistsIn(credits) : { artist: '', artists: [] }),
    title,
    album,
    albumArtist: albumCredits ? albumArtistIn(albumCredits) : '',
    albumId: valuesOf('albumId')[0],
    isCompilation: /^(1|true|yes)$/i.test(valuesOf('compilation')[0] ?? '') || undefined,
    genres: valuesOf('genre'),
    year: Number(year?.[1] ?? year?.[2]) || undefined,
    disc: Number.parseInt(valuesOf('disc')[0] ?? '', 10) || null,
    trackNumber: Number.parseInt(track, 10) || null,
    ...(ON_VINYL.test(track) && { vinylNumber: track.toUpperCase() }),
    seconds,
  };
}
