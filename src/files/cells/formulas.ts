/*
 * A spreadsheet runs a cell that begins with one of these signs, unless an apostrophe comes first.
 * Text that already looks guarded gets one more, so that taking one off always gives the text back.
 */
const NEEDS_GUARD = /^'*[=+\-@＝＋－＠]/;

export const guardFormula = (text: string): string => (NEEDS_GUARD.test(text) ? `'${text}` : text);

export const unguardFormula = (text: string): string =>
  text[0] === "'" && NEEDS_GUARD.test(text) ? text.slice(1) : text;
