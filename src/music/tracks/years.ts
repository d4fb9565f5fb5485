export type Years = [from: number, to: number];

const DECADE = /^(?:the )?['’]?(1\d|2\d)?(\d0)['’]?s$/i;
const RANGE = /^([12]\d{3})(?: ?(?:-|–|—|\.\.|to) ?([12]\d{3}|\d\d))?$/i;

/** Reads `1985`, `1980-1989`, `1980-89`, `80s` or `1980s`. A bare decade is the latest that has begun. */
export function parseYears(text: string, thisYear = new Date().getFullYear()): Years | null {
  const [, century, decade] = DECADE.exec(text) ?? [];
  if (decade) {
    const from = century ? Number(century + decade) : thisYear - ((thisYear - Number(decade)) % 100);
    return [from, from + 9];
  }
  const [, first, last = first] = RANGE.exec(text) ?? [];
  if (!first || !last) return null;
  const from = Number(first);
  const to = last.length === 2 ? from + ((Number(last) - (from % 100) + 100) % 100) : Number(last);
  return [Math.min(from, to), Math.max(from, to)];
}
