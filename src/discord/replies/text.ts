import { clip } from '../../support/clip.ts';

// discord.js's escapeMarkdown leaves masked links, headings, mentions, bare links and :shortcodes: alive.
const MARKUP = /[\\*_~`|[\]<@]|:(?=\/\/|[^\s:]+:)|(?<=^\s*)[#>+-]|(?<=^\s*\d+)\.(?=\s|$)/gm;

/** Markdown that shows someone's text exactly as written, cut to `max` units. */
export const escapeText = (text: string, max = text.length): string =>
  clip(text, max).replace(MARKUP, '\\$&');

export const bold = (text: string, max?: number): string => `**${escapeText(text, max)}**`;

/** Discord drops a heading's trailing #, even an escaped one, unless something follows it. */
export const heading = (markdown: string): string => `### ${markdown.replace(/#$/, '#\u200b')}`;

/** No message of the bot's pings, so this shows as a raw id unless the viewer has just picked that member. */
export const mention = (userId: string): string => `<@${userId}>`;

export const channelMention = (channelId: string): string => `<#${channelId}>`;

/** Display names by id. */
export type MemberNames = ReadonlyMap<string, string>;

/** A member whom the viewer's app may not know. */
export const memberName = (userId: string, name: string | undefined, max?: number): string =>
  name ? escapeText(`@${name}`, max) : mention(userId);

export const relativeTime = (time: Date): string => `<t:${Math.floor(time.getTime() / 1000)}:R>`;

export const subtext = (markdown: string): string => `-# ${markdown}`;

type Part = string | false | null | undefined;

export const lines = (...parts: Part[]): string => parts.filter(Boolean).join('\n');

export const joinWithDots = (...parts: Part[]): string => parts.filter(Boolean).join(' · ');
