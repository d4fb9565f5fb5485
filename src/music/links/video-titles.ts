import { fold, tidy } from '../names.ts';

const NOISE_WORD =
  '(?:official|offizielles|oficial|officiel|music|musik|lyrics?|video|vídeo|clip|audio|visuali[sz]er|hd|hq|4k|1080p|720p|m/?v|with|on|out now|free download|premiere)';
const NOISE = `${NOISE_WORD}(?:[ ,/&-]*${NOISE_WORD})*`;
const NOISE_IN_BRACKETS = new RegExp(String.raw`\s*[([【]${NOISE}[)\]】]`, 'gi');
/** Outside brackets, one such word may well be the title. */
const NOISE_AT_END = new RegExp(
  `(?:(?: [-–—|] |(?: |(?<=[」』]))(?=official ))${NOISE_WORD}(?: ${NOISE_WORD})+|(?: [-–—|])? (?:lyrics|m/?v|hd|hq))$`,
  'i',
);
const DASHED = /^(.+?) [-–—|~]{1,2} (.+)$/;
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
  const name = whole.replace(NOISE_IN_BRACKETS, '').replace(NOISE_AT_END, '').trim() || whole;
  const [, first, second] = DASHED.exec(name) ?? QUOTED.exec(name) ?? [];
  if (!first || !second) return { artist: uploader, title: name };
  const [artist, title] = fold(second) === fold(uploader) ? [second, first] : [first, second];
  return { artist, title: title.replace(WHOLLY_QUOTED, '$1') };
}
