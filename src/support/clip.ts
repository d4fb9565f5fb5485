const graphemes = new Intl.Segmenter();

/** Cuts text to at most `max` UTF-16 units, never inside an emoji or an accented letter. */
export function clip(text: string, max: number): string {
  if (text.length <= max) return text;
  const cut = graphemes.segment(text.slice(0, max + 1)).containing(max - 1)?.index ?? 0;
  // One grapheme can be longer than the whole allowance.
  return `${(cut > 0 ? text.slice(0, cut) : text.slice(0, max - 1).toWellFormed()).trimEnd()}…`;
}
