import { type Names, splitAtDash } from '../../cells/names.ts';
import { shareOf } from '../../sampling.ts';

const HALF_SPACED = /(?<=[^ -])(?:[-–] | [-–])(?=[^ -])/;
const TIGHT = /^[^-–]+[-–][^-–]+$/;

/** Splits at a dash that lacks a space. One that lacks both may be a name's own, so it must be the only one. */
export function splitAtLooseDash(text: string, allowsTight: boolean): Names | null {
  const dash = HALF_SPACED.exec(text) ?? (allowsTight && TIGHT.test(text) ? /[-–]/.exec(text) : null);
  if (!dash) return null;
  const [artist, title] = [text.slice(0, dash.index).trim(), text.slice(dash.index + dash[0].length).trim()];
  return /\p{L}/u.test(artist) && /[\p{L}\p{N}]/u.test(title) ? { artist, title } : null;
}

/** Whether a list's writer leaves the spaces out. Elsewhere "Hip-Hop" is a heading. */
export function hasTightDashes(lines: string[]): boolean {
  const isLoose = (line: string) =>
    !splitAtDash(line) &&
    /[^ -~]| /.test(line) &&
    !/[\t|;]|,\S/.test(line) &&
    splitAtLooseDash(line, true) !== null;
  return lines.length > 1 && shareOf(lines, isLoose) > 0.6;
}
