import { shareOf } from '../sampling.ts';

interface NumberedRow {
  number: number | null;
  /** The album, or else the artist. */
  group: string;
}

const TOO_MANY_TO_DIFFER = 20;

/**
 * Whether "track numbers" are places in a list, which would make a repeated song two tracks.
 * Those count on from one album to the next, at least `minChanges` times, or never repeat.
 */
export function areListPositions(sample: NumberedRow[], minChanges = 4): boolean {
  const rows = sample.filter(({ number }) => number);
  const steps = rows.flatMap(({ number, group }, index) => {
    const before = rows[index - 1];
    return before && before.group !== group ? [Number(number) - Number(before.number)] : [];
  });
  if (steps.length >= minChanges && shareOf(steps, (step) => step === 1) > 0.8) return true;
  const groups = new Set(rows.map(({ group }) => group));
  return groups.size >= TOO_MANY_TO_DIFFER && new Set(rows.map(({ number }) => number)).size === rows.length;
}
