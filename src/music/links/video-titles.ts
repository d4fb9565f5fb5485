import { fold, tidy } from '../names.ts';
import { isVersionNote, withoutVideoNotes } from '../tracks/title-notes.ts';

/** In a video's title these are notes even without brackets. */
const LAST_WORD = /(?: [-–—|])? (?:lyrics|m\/?v|hd|hq)$/i;
const DASHED = /^(.+?) [-–—~]{1,2} (.+)$/;
const PIPED = /^(.+?) \|{1,2} (.+)$/;
const QUOTED = /^(.+?):? ?["“「『](.+)["”」』]$/;
const WHOLLY_QUOTED = /^["“'‘](.+)["”'’]$/;
const TOPIC = / - Topic$/;

/** The artist that a channel stands for: "ABBA - Topic", "AbbaVEVO" and "Abba Official" all name one. */
export function artistOfChannel(channel: string): string {
  if (TOPIC.test(channel)) return channel.replace(TOPIC, '');
  const vevo = /^(.+?) ?VEVO$/.exec(channel)?.[1];
  if (vevo) return vevo.replace(/Official$/, '').replace(/(?<=\p{Ll}{2})(?=\p{Lu})/gu, ' ');
  return channel.replace(/(?<=.) \(?official\)?(?: channel)?$/i, '');
}

/** A track's names from the title of its video or upload, and the name of the channel that has it. */
export function namesOfVideo(videoTitle: string, channel: string): { artist: string; title: string } {
  const [whole, uploader] = [tidy(videoTitle), artistOfChannel(tidy(channel))];
  // YouTube makes these channels itself, and their titles are those of the tracks.
  if (TOPIC.test(tidy(channel))) return { artist: uploader, title: whole };
  const name = withoutVideoNotes(whole).replace(LAST_WORD, '');
  const dashed = DASHED.exec(name);
  // A pipe before the dash is part of the credit, unless only a note follows the dash.
  const piped = !dashed || isVersionNote(dashed[2] ?? '') ? PIPED.exec(name) : null;
  const [, first, second] = piped ?? dashed ?? QUOTED.exec(name) ?? [];
  if (!first || !second) return { artist: uploader, title: name };
  const [artist, title] = fold(second) === fold(uploader) ? [second, first] : [first, second];
  return { artist, title: title.replace(WHOLLY_QUOTED, '$1') };
}
