import { csv } from './csv.ts';
import { cue } from './cue.ts';
import type { Format } from './format.ts';
import { accountExport } from './json/account-export.ts';
import { jspf } from './json/jspf.ts';
import { jsonObjects } from './json/objects.ts';
import { spotifyLibrary, spotifyPlaylists } from './json/spotify.ts';
import { redPlaylist, youtubeHistory } from './json/videos.ts';
import { list } from './list/list.ts';
import { m3u } from './m3u.ts';
import { markdownTable } from './markdown-table.ts';
import { pls } from './pls.ts';
import { itunes } from './xml/itunes.ts';
import { rekordbox } from './xml/rekordbox.ts';
import { traktor } from './xml/traktor.ts';
import { virtualDj } from './xml/virtual-dj.ts';
import { wpl } from './xml/wpl.ts';
import { xspf } from './xml/xspf.ts';

/** The first that recognises a text reads it, so the more general ones come last. */
export const FORMATS: Format[] = [
  xspf,
  itunes,
  rekordbox,
  traktor,
  virtualDj,
  wpl,
  accountExport,
  spotifyPlaylists,
  spotifyLibrary,
  youtubeHistory,
  redPlaylist,
  jspf,
  jsonObjects,
  pls,
  cue,
  m3u,
  markdownTable,
  csv,
  list,
];

export const EXTENSIONS = [...new Set(FORMATS.flatMap(({ extensions }) => extensions))];
