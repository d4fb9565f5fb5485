const graphemes = new Intl.Segmenter();

/** Cuts text to at most `most` UTF-16 units, never inside an emoji or an accented letter. */
export function clip(text: string, most: number): string {
  if (text.length <= most) return text;
  const cut = graphemes.segment(text.slice(0, most + 1)).containing(most - 1)?.index ?? 0;
  // One grapheme can be longer than the whole allowance.
  return `${(cut > 0 ? text.slice(0, cut) : text.slice(0, most - 1).toWellFormed()).trimEnd()}…`;
}

// discord.js's escapeMarkdown leaves masked links, headings, mentions and bare links alive.
const MARKUP = /[\\*_~`|[\]<@]|:(?=\/\/)|(?<=^\s*)[#>+-]|(?<=^\s*\d+)\.(?=\s|$)/gm;

/** Markdown that shows someone's text exactly as written, cut to `most` units. */
export const literal = (text: string, most = text.length): string => clip(text, most).replace(MARKUP, '\\$&');

export const bold = (text: string, most?: number): string => `**${literal(text, most)}**`;

/** Shows a member's name. No message of the bot's is allowed to ping. */
export const mention = (userId: string): string => `<@${userId}>`;

export const relativeTime = (time: Date): string => `<t:${Math.floor(time.getTime() / 1000)}:R>`;

export const small = (markdown: string): string => `-# ${markdown}`;

type Part = string | false | null | undefined;

export const lines = (...parts: Part[]): string => parts.filter(Boolean).join('\n');

export const dotted = (...parts: Part[]): string => parts.filter(Boolean).join(' · ');
