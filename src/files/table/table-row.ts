import { parseTrackId } from '../../music/ids.ts';
import { namesOfVideo } from '../../music/links/video-titles.ts';
import { tidy } from '../../music/names.ts';
import { headerOf } from '../../music/tracks/track-fields.ts';
import { splitArtists, unescapeCommas } from '../cells/artists.ts';
import { unguardFormula } from '../cells/formulas.ts';
import type { LengthStyle } from '../cells/lengths.ts';
import { bareLinkRow, type LinkKind, linkOf } from '../cells/links.ts';
import { quotedList, splitGenres } from '../cells/lists.ts';
import { mendNames, NO_DASH, splitLabel } from '../cells/names.ts';
import { clean, type RawTrack, rejected, toRow, withWarning } from '../cells/row.ts';
import type { FileLayout } from '../layout.ts';
import { shareOf } from '../sampling.ts';
import type { FileLimits, FilePlaylist, FileRow } from '../types.ts';
import { artistLister, type CellAt } from './artist-lists.ts';
import type { Column } from './columns.ts';
import type { DetailColumns } from './detail-columns.ts';
import { WEAKEST } from './headers.ts';
import { otherThingRule } from './other-things.ts';
import { spareCellRule } from './spare-cells.ts';

export interface TableRecord {
  /** Where the record begins. */
  line: number;
  cells: string[];
  /** Where the format says so outside the cells. */
  playlist?: FilePlaylist;
}

interface RowRules {
  all: Column[];
  columns: FileLayout['columns'];
  details: DetailColumns;
  lengthStyle: LengthStyle;
  /** The first rows. */
  sample: string[][];
  /** Our own export, whose cells mean just what they say. */
  isExport: boolean;
  delimiter: string | undefined;
  /** A space follows every delimiter. */
  isPadded: boolean;
  limits: FileLimits;
}

const NO_ALBUM = /^(#?N\/A|NA|NULL|null|NaN|nan|\\N)$/;

/** Data sets write `['A', 'B']`, and Exportify writes a comma within a name as `\,`. */
const artistOf = (text: string): string =>
  (text[0] === '[' && quotedList(text)?.join(', ')) || unescapeCommas(text);

/** A column that the person chose may have any header, so its values tell. */
function linkKindIn(column: Column | undefined): LinkKind {
  if (!column || column.linkKind) return column?.linkKind ?? 'address';
  const holds = (kind: LinkKind) => shareOf(column.values, (value) => linkOf(value, kind) !== null) > 0.8;
  return holds('id') ? 'id' : holds('youtube') ? 'youtube' : 'file';
}

export function rowReader(rules: RowRules): (record: TableRecord) => FileRow {
  const { all, columns, details, lengthStyle, isExport, delimiter, limits } = rules;
  const idColumn = all.find((column) => column.isTrackId)?.index;
  const linkKind = linkKindIn(all[columns.link ?? -1]);
  const cleanCell = isExport ? tidy : clean;

  const isOneColumn = columns.artist === columns.title;
  const artistColumn = all[columns.artist ?? -1];
  const isAlbumArtist = artistColumn?.ranks.artist === WEAKEST;
  const ids = all[(isAlbumArtist ? details.albumArtistIds : details.artistIds) ?? -1];
  const listArtists = artistLister(all, isExport || isOneColumn ? undefined : artistColumn, ids);
  const listAlbumArtists = artistLister(
    all,
    all[details.albumArtist ?? -1],
    all[details.albumArtistIds ?? -1],
  );
  const exportedArtists =
    isExport && artistColumn?.header === headerOf('artist')
      ? all.find(({ header }) => header === headerOf('artists'))
      : undefined;

  function albumArtistOf(at: CellAt): string {
    const text = at(details.albumArtist);
    if (isExport || !text) return text;
    if (NO_ALBUM.test(text) || text === '[]') return '';
    return listAlbumArtists(text, at).join('; ') || unescapeCommas(text);
  }

  const soundCells = spareCellRule(rules);
  const otherThing = otherThingRule(all, columns);
  const isChannel = /channel|uploader/i.test(artistColumn?.header ?? '');

  function namesOf(artist: string, title: string, cells: string[]) {
    if (isOneColumn) return splitLabel(artist);
    // A footer has one cell, and the name of iTunes' radio stream credits nobody.
    const isLiteral =
      isExport || (!artist && (cells.length === 1 || cells.includes('Internet audio stream')));
    if (isLiteral) return { artist, title };
    return isChannel && title ? namesOfVideo(title, artist) : mendNames(artistOf(artist), title);
  }

  return ({ line, cells: whole }) => {
    const text = () => whole.join(delimiter ?? ', ');
    const cells = soundCells(whole);
    const miscount = () => `${whole.length} cells where ${all.length} are expected`;
    if (!cells)
      return rejected(line, `${miscount()}: put quotes around a cell that holds the separator`, text());
    const at = (index: number | undefined) =>
      index === undefined ? '' : unguardFormula(cleanCell(cells[index] ?? ''));
    const other = !isExport && otherThing(whole);
    if (other) return rejected(line, `${other}, not a track`, text());
    const [artist, album, link] = [at(columns.artist), at(columns.album), at(columns.link)];
    const names = namesOf(artist, at(columns.title), whole);
    const bare = names?.artist || names?.title ? null : bareLinkRow(line, link);
    if (bare || !names) return bare ?? rejected(line, NO_DASH, text());
    // Every field, so that an export is read back whole.
    const found: Required<RawTrack> = {
      artist: names.artist,
      title: names.title,
      album: isExport || !NO_ALBUM.test(album) ? album : '',
      genres: splitGenres(at(columns.genre)),
      length: at(columns.length),
      lengthStyle,
      artists: exportedArtists ? splitArtists(at(exportedArtists.index)) : listArtists(artist, at),
      isExport,
      albumArtist: albumArtistOf(at),
      compilation: at(details.compilation),
      year: at(details.year),
      disc: at(details.disc),
      trackNumber: at(details.trackNumber),
      cover: at(details.cover),
      musicFile: isExport && !link.startsWith('spotify:track:') ? link : linkOf(link, linkKind),
      id: parseTrackId(at(idColumn)),
    };
    const row = toRow(line, found, limits, text);
    return cells === whole ? row : withWarning(row, `${miscount()}, so the last ones were left out`);
  };
}
