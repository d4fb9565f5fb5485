/** `closed` is sound CSV, `open` ends inside a quoted cell, and `stray` has quotes that CSV forbids. */
type QuoteState = 'closed' | 'open' | 'stray';

interface QuoteRules {
  stateOf(text: string): QuoteState;
  /** Splits any line, taking a quote as a cell's end only before a delimiter. */
  splitLoosely(text: string): string[];
}

const INSIDE = '[^"]*(?:""[^"]*)*';

export function quoteRules(delimiter: string): QuoteRules {
  const mark = `[${delimiter}]`;
  const cell = `(?: *"${INSIDE}" *|(?! *")[^${delimiter}]*)`;
  const closed = new RegExp(`^(?:${cell}${mark})*${cell}$`);
  const open = new RegExp(`^(?:${cell}${mark})* *"${INSIDE}$`);
  const loose = new RegExp(
    `${mark}(?: *"(${INSIDE})" *(?=${mark}|$)| *"((?:(?!${mark} *").)*?)" *(?=${mark}|$)|([^${delimiter}]*))`,
    'gs',
  );
  return {
    stateOf: (text) => (closed.test(text) ? 'closed' : open.test(text) ? 'open' : 'stray'),
    splitLoosely: (text) =>
      Array.from(
        (delimiter + text).matchAll(loose),
        ([, sound, sloppy, bare]) => sound?.replaceAll('""', '"') ?? sloppy ?? bare ?? '',
      ),
  };
}
