import { DAY_SECONDS } from '../../support/time.ts';

/** The formats of times and dates that a workbook names only by number. */
const BUILT_IN: Record<number, string> = {
  14: 'yyyy-mm-dd',
  15: 'd-mmm-yy',
  16: 'd-mmm',
  17: 'mmm-yy',
  18: 'h:mm',
  19: 'h:mm:ss',
  20: 'h:mm',
  21: 'h:mm:ss',
  22: 'yyyy-mm-dd h:mm',
  45: 'mm:ss',
  46: '[h]:mm:ss',
  47: 'mm:ss.0',
};

/** "C7" is in column 2. */
export function columnOf(reference: string | undefined): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(reference ?? '')?.[0];
  return letters
    ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1
    : undefined;
}

/** A workbook writes control characters as `_x000D_`. */
export const unescaped = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));

/** The day that is stored as 0. Workbooks from older versions of Excel for Mac count from 1904. */
export const dayZeroOf = (date1904: string | undefined): number =>
  date1904 === '1' || date1904 === 'true' ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);

/** A number much as the sheet shows it. A time is stored as a fraction of a day. */
export function shownNumber(
  value: string,
  formatId: number,
  formatCode: string | undefined,
  dayZero: number,
): string {
  const number = Number(value);
  if (value === '' || !Number.isFinite(number)) return value;
  const format = (formatCode ?? BUILT_IN[formatId] ?? '').replace(
    /"[^"]*"|\\.|\[(?![hms]+\])[^[\]]*\]/gi,
    '',
  );
  const isDate = /[dy]/i.test(format) && number >= 1;
  if (!/[dyhs]/i.test(format) || number < 0 || number > 1e6) return String(Number(number.toPrecision(15)));
  const seconds = Math.round(number * DAY_SECONDS);
  const moment = new Date(dayZero + seconds * 1000).toISOString();
  if (isDate) return moment.slice(0, 10);
  const hours = Math.floor(seconds / 3600);
  // Whoever types 3:45 gets hours and minutes, and still means what the cell shows.
  return `${hours}:${moment.slice(14, /s/i.test(format) || seconds % 60 > 0 ? 19 : 16)}`;
}
