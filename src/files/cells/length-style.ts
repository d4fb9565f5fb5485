import { median, shareOf } from '../sampling.ts';
import { CLOCK, type LengthStyle, numberOf, plainLength, SECONDS_IN, type Unit } from './lengths.ts';

/** Decides once for a column, from the units that its header names and from its values. */
export function lengthStyleOf(cells: string[], named: Unit[]): LengthStyle {
  const texts = cells.map(plainLength);
  const numbers = texts.filter((text) => numberOf(text) > 0);
  const shiftedClock = isShiftedClock(texts);
  if (named.includes('minutes') && named.includes('milliseconds')) {
    return { unit: 'milliseconds', smallAreMinutes: true, shiftedClock };
  }
  // A header such as "min:sec" names no single unit.
  const stated = named.length === 1 ? named[0] : undefined;
  const groupsDigits = isGrouped(numbers, stated);
  const typical = median(numbers.map((text) => numberOf(text, groupsDigits)));
  const believed = stated && (typical === undefined || isBelievable(typical * SECONDS_IN[stated]));
  const unit = believed ? stated : unitOf(typical ?? 200);
  const pointIsColon = unit === 'minutes' && (named.length > 1 || neverPastSixty(numbers));
  return {
    unit,
    groupsDigits,
    shiftedClock,
    pointIsColon,
    ...(believed ? {} : { longest: SECONDS_IN.days }),
  };
}

/** Data sets get converted without their headers being changed. */
const isBelievable = (seconds: number): boolean => seconds >= 0.9 && seconds <= SECONDS_IN.days;

/** The unit in which this is the length of a piece of music. */
function unitOf(typical: number): Unit {
  if (typical < 0.05) return 'days';
  if (typical < 15) return 'minutes';
  if (typical < 15_000) return 'seconds';
  if (typical < 2e7) return 'milliseconds';
  return typical < 2e10 ? 'microseconds' : 'nanoseconds';
}

function isGrouped(numbers: string[], stated: Unit | undefined): boolean {
  const marked = numbers.filter((text) => /^\d+[.,]\d+$/.test(text));
  if (stated === 'minutes' || stated === 'hours') return false;
  if (marked.some((text) => !/^[1-9]\d{0,2}[.,]\d{3}$/.test(text))) return false;
  if (stated === 'milliseconds') return true;
  const isSmall = (text: string) => numberOf(text) < 15;
  if (stated === 'seconds') return marked.every(isSmall);
  const others = numbers.filter((text) => !/^\d+[.,]\d+$/.test(text));
  if (others.length === 0) return marked.some((text) => text.includes(',')) || shareOf(marked, isSmall) < 0.5;
  return (
    shareOf(others, isSmall) < 0.5 && (marked.every(isSmall) || others.some((text) => numberOf(text) > 999))
  );
}

/** True decimals would pass .59 four times in ten. */
function neverPastSixty(numbers: string[]): boolean {
  const decimals = numbers.flatMap((text) => /[.,](\d+)$/.exec(text)?.[1] ?? []);
  const distinct = new Set(decimals.filter((digits) => digits.length === 2));
  return distinct.size >= 10 && decimals.every((digits) => /^[0-5]\d?$/.test(digits));
}

function isShiftedClock(texts: string[]): boolean {
  const clocks = texts.map((text) => CLOCK.exec(text)).filter((clock) => clock !== null);
  const long = clocks.filter((clock) => clock[1] !== undefined);
  if (long.length === 0 || long.some((clock) => clock[3] !== '00')) return false;
  // A spreadsheet leaves 3:45 alone when it saves, but turns 25:10 into 25:10:00.
  if (long.length < clocks.length) return long.every((clock) => Number(clock[1]) >= 24);
  const looksShifted = shareOf(long, (clock) => Number(clock[1]) > 0) > 0.5;
  return looksShifted && long.some((clock) => Number(clock[2]) % 30 !== 0);
}

/** What a person should know of a style that was not plain to see. */
export function lengthNotes(style: LengthStyle, cells: string[], named: Unit[]): string[] {
  if (style.shiftedClock) return ['Lengths such as 3:45:00 were read as minutes and seconds.'];
  if (style.pointIsColon) return ['Lengths such as 3.45 were read as minutes and seconds.'];
  const isGuess = !named.includes(style.unit) && cells.some((cell) => numberOf(plainLength(cell)) > 0);
  return isGuess ? [`Lengths were read as ${style.unit}, judging by their size.`] : [];
}
