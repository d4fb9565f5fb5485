import { artistOfChannel, namesOfVideo } from '../../music/links/video-titles.ts';
import { isVersionNote } from '../../music/tracks/title-notes.ts';

export interface Names {
  artist: string;
  title: string;
}

export const NO_DASH = 'not in the form "Artist - Title"';
export const VARIOUS_ARTISTS = 'Various Artists';

const VARIOUS = /^(various( artists)?|va|compilations?)$/i;
const LEADING_NUMBER = /^(?:\d{1,3}(?:\. | - )|0\d )/;

/** Whether a folder's name stands for compilations, and so for no artist. */
export const isVarious = (name: string): boolean => VARIOUS.test(name);

/** Splits "Artist - Title" at its first spaced hyphen, or else at a longer dash. */
export function splitAtDash(text: string): Names | null {
  const dash = / - /.exec(text) ?? / (?:[–—―−‐－]|--) |—/.exec(text);
  if (!dash) return null;
  return { artist: text.slice(0, dash.index).trim(), title: text.slice(dash.index + dash[0].length).trim() };
}

/** Splits "Title - Artist" at its last spaced dash, since a title is likelier to have one of its own. */
export function splitAtLastDash(text: string): Names | null {
  const [, title, artist] = /^(.+) [-–—] (.+)$/.exec(text) ?? [];
  return artist && title ? { artist, title } : null;
}

/** Splits "Artist - Title", also where a YouTube channel's name made it "Artist - Topic - Title". */
export const splitLabel = (text: string): Names | null => splitAtDash(text.replace(' - Topic - ', ' - '));

/** Takes "- Topic" off an artist, and finds a missing artist in the title of an untagged file or a video. */
export function mendNames(artist: string, title: string): Names {
  if (artist) return { artist: artist.endsWith(' - Topic') ? artistOfChannel(artist) : artist, title };
  const label = title.replace(LEADING_NUMBER, '');
  const parts = splitAtDash(label);
  const isCredited = parts?.title && !/^(track ?)?\d*$/i.test(parts.artist) && !isVersionNote(parts.title);
  return isCredited ? namesOfVideo(label, '') : { artist, title };
}
