// What stands around the names in a list's lines: numbers, bullets, times, Markdown and links.
import { hasMarkdown, withoutMarkdown } from '../../cells/markdown.ts';
import { clean } from '../../cells/row.ts';
import { shareOf } from '../../sampling.ts';

const NUMBER = /^#?(\d{1,5})(?:[.):] ?(?!\d\d\b)| [-–] | )/;
const BULLET = /^(?:[-*+•·>#] )+(?:\[[ xX]\] )?/;
const CLOCK = String.raw`(?:[\d?]+:)?[\d?]+:[\d?]{2}(?: ?[AaPp][Mm]\b)?`;
const TIME = new RegExp(
  String.raw`^(?:\d{4}-\d\d-\d\d )?[[(]?${CLOCK}(?: ?[-–] ?${CLOCK})?[\])]?[.:]? (?:[-–|] )?`,
);
/** In brackets, a time or a count of minutes is no part of a name, however few lines have one. */
const BRACKETED_TIME = new RegExp(String.raw`^\[(?:${CLOCK}|[\d?]{1,3})\] ?(?:[-–] )?`);
const TRAILING_LINK = /(?:^|:? (?:[-–—|] )?)(?:(https?:\/\/\S+)|[(<](https?:\/\/\S+)[)>])$/;
const LEADING_LINK = /(?<=^(?:[\d.)#*•-]{1,6} )?)<?(https?:\/\/\S+?)[>:,]? (?:[-–—|:] |# ?|\/\/ )?(?=\S)/;
/** How the playlists of music bots ask for a search. */
const SEARCH = /^(?:yt|ytm|sc)search: ?/;
const TRAILING_LENGTH = / (?:[[(](\d+(?::\d\d){1,2})[\])]|(?:[-–] )?(\d+(?::\d\d){1,2}))$/;

interface BareLine {
  text: string;
  length: string;
  link: string;
}

/** A spreadsheet quotes the lines that hold a comma. */
const unquoted = (text: string): string =>
  /^"[^"]*(""[^"]*)*"$/.test(text) ? text.slice(1, -1).replaceAll('""', '"') : text;

/** Takes off a link before or after the names, and a bot's order to search for them. */
export function splitOffLink(line: string): { text: string; link: string } {
  const found = line.includes('://') ? (LEADING_LINK.exec(line) ?? TRAILING_LINK.exec(line)) : null;
  return { text: line.replace(found?.[0] ?? SEARCH, ''), link: found?.[1] ?? found?.[2] ?? '' };
}

/** As in JMusicBot's playlists, which also have orders such as "#shuffle". */
export const isComment = (line: string): boolean => /^(\/\/ |#[a-z]+\s*$)/.test(line);

/** What the lines say besides links and comments. */
export const labelsOf = (lines: string[]): string[] =>
  lines.flatMap((line) => (isComment(line) ? [] : splitOffLink(clean(line)).text || []));

/** "50 Cent" and "2 Unlimited" begin with numbers too, but only a list's numbers count up. */
function isNumbered(texts: string[]): boolean {
  const numbers = texts.map((text) => Number(NUMBER.exec(text)?.[1]));
  if (texts.length === 1) return /^0*1[.)] /.test(texts[0] ?? '');
  const steps = numbers.slice(1).map((number, index) => Math.abs(number - (numbers[index] ?? 0)));
  return shareOf(steps, (step) => step === 1) > 0.6 || shareOf(texts, (text) => /^\d+[.)] /.test(text)) > 0.8;
}

/** Times that begin at zero and only rise say where each track starts. */
function areStartTimes(clocks: string[]): boolean {
  const times = clocks.map((clock) => clock.split(':').reduce((sum, part) => sum * 60 + Number(part), 0));
  return times[0] === 0 && times.every((time, index) => index === 0 || time > (times[index - 1] ?? 0));
}

/** Learns from the first entries which marks the list uses, and gives the function that takes them off. */
export function markRemover(
  sample: string[],
  hasNames: (text: string) => boolean,
): (line: string) => BareLine {
  const isMarkdown = shareOf(sample, hasMarkdown) > 0.3 || sample.some((text) => text.includes('](http'));
  const shown = (line: string) =>
    isMarkdown ? withoutMarkdown(unquoted(line)) : { text: unquoted(line), link: '' };
  const without = (mark: RegExp, text: string) => {
    const rest = text.replace(mark, '');
    const isPartOfName = mark !== NUMBER && hasNames(text) && !hasNames(rest) && !/^[-*+•·>#[]/.test(text);
    return isPartOfName ? text : rest;
  };

  let texts = sample.map((line) => shown(line).text);
  const marks: RegExp[] = [];
  for (const mark of [BULLET, NUMBER, BRACKETED_TIME, TIME, NUMBER, BULLET]) {
    const share = shareOf(texts, (text) => without(mark, text) !== text);
    const isUsed = mark === NUMBER ? isNumbered(texts) : mark === BRACKETED_TIME ? share > 0 : share > 0.3;
    if (!isUsed || marks.includes(mark)) continue;
    marks.push(mark);
    texts = texts.map((text) => without(mark, text));
  }
  const clocks = texts.flatMap((line) => {
    const { text } = splitOffLink(line);
    const clock = TRAILING_LENGTH.exec(text);
    return clock && hasNames(text.slice(0, clock.index)) ? (clock[1] ?? clock[2] ?? '') : [];
  });
  const hasClocks = clocks.length > texts.length / 2;
  const areLengths = !areStartTimes(clocks);

  return (line) => {
    const { text, link } = shown(line);
    const bare = marks.reduce((rest, mark) => without(mark, rest), text);
    const { text: rest, link: written } = splitOffLink(bare);
    const clock = hasClocks ? TRAILING_LENGTH.exec(rest) : null;
    return {
      text: rest.slice(0, clock?.index),
      length: areLengths ? (clock?.[1] ?? clock?.[2] ?? '') : '',
      link: written || link,
    };
  };
}
