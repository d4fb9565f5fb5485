// The notes that stand after a title, and are no names.
const VERSION =
  /^(?:\d{4} )?(?:live|acoustic|demo|mono|stereo|instrumental|bonus track|reprise|unplugged|(?:digital(?:ly)? )?remaster(?:ed)?)(?: \d{4}| version| (?:at|in|from) .+)*$|^[^()[\]]+ (?:version|edit|mix|remix|remaster)$|^(?:part|pt\.?) [\divx]+$/i;

const VIDEO_WORD =
  '(?:official|offizielles|oficial|officiel|music|musik|lyrics?|video|vídeo|clip|audio|visuali[sz]er|hd|hq|4k|1080p|720p|m/?v|with|on|out now|free download|premiere)';
const VIDEO_NOTE = `${VIDEO_WORD}(?:[ ,/&-]*${VIDEO_WORD})*`;
const IN_BRACKETS = new RegExp(String.raw`\s*[([【]${VIDEO_NOTE}[)\]】]`, 'gi');
/** Outside brackets, one such word may well be the title. */
const AT_END = new RegExp(
  `(?: [-–—|] |(?: |(?<=[」』]))(?=official ))${VIDEO_WORD}(?: ${VIDEO_WORD})+$`,
  'i',
);

/** Whether what follows a dash is a note such as "2011 Remaster", so that what precedes it is no artist. */
export const isVersionNote = (text: string): boolean => VERSION.test(text);

/** Without "(Official Video)" and the like, unless that is all there is. */
export const withoutVideoNotes = (title: string): string =>
  title.replace(IN_BRACKETS, '').replace(AT_END, '').trim() || title;
