import { meansNothing } from './lists.ts';

export const SECONDS_IN = {
  days: 86_400,
  hours: 3600,
  minutes: 60,
  seconds: 1,
  milliseconds: 1e-3,
  microseconds: 1e-6,
  nanoseconds: 1e-9,
};
export type Unit = keyof typeof SECONDS_IN;

/** How one column writes its lengths. */
export interface LengthStyle {
  /** Of a bare number. */
  unit: Unit;
  /** `1,412` and `1.412` are whole numbers. */
  groupsDigits?: boolean;
  /** `3.45` is 3:45. */
  pointIsColon?: boolean;
  /** `3:45:00` is 3:45, which a spreadsheet took for a time of day. */
  shiftedClock?: boolean;
  /** A number below 100 counts minutes, whatever the unit. */
  smallAreMinutes?: boolean;
  /** Anything longer is taken for a mistake. */
  longest?: number;
}

/** The most that the database's column holds. */
const MAX_SECONDS = 2 ** 31 - 1;

export const CLOCK = /^(?:0 days )?(?:(\d+):)?(\d+):([0-5]?\d)([.,]\d+)?( ?[ap]m)?(?: ?min\.?)?$/;
const SPELLED = new RegExp(
  `^(?:pt|p0dt)?${[
    'h|hrs?|hours?|std|ч|時間|小时|시간',
    "m|mn|mins?|minut[a-z]*|мин|分钟?|분|['′’]",
    `s|secs?|se[ck][ou]nd[a-z]*|sek|seg|сек|с|秒|초|["”]|''|′′`,
    'ms|msec|millis[a-z]*',
  ]
    .map((unit) => String.raw`(?:(\d+(?:[.,]\d+)?) ?(?:${unit})\.?,? ?)?`)
    .join('')}$`,
);
const MINUTES_AND_REST = /^(\d+) ?(?:m|mn|min|['′’]) ?([0-5]\d)$/;

export const plainLength = (text: string): string => text.normalize('NFKC').toLowerCase().trim();

/** A number with either decimal mark, and with or without marks between its thousands; else NaN. */
export function numberOf(text: string, groupsDigits = false): number {
  if (groupsDigits && /^\d+[.,]\d{3}$/.test(text)) return Number(text.replace(/[.,]/, ''));
  if (/^\d+([.,]\d*)?(e[+-]?\d+)?$/.test(text)) return Number(text.replace(',', '.'));
  const grouped = /^(\d{1,3}([ ,.'’])\d{3}(?:\2\d{3})*)(?:[.,](\d+))?$/.exec(text);
  return grouped ? Number(`${grouped[1]?.replace(/\D/g, '')}.${grouped[3] ?? 0}`) : Number.NaN;
}

/** Whole seconds; null where the cell states no length; NaN where it cannot be read. */
export function readLength(cell: string, style: LengthStyle): number | null {
  const text = /^\d+$/.test(cell) ? cell : plainLength(cell);
  if (meansNothing(text) || text === '-1') return null;
  const exact = secondsOf(text, style);
  return exact <= (style.longest ?? MAX_SECONDS) ? Math.round(exact) || null : Number.NaN;
}

function secondsOf(text: string, style: LengthStyle): number {
  const pair = style.pointIsColon ? /^(\d+)[.,]([0-5]\d?)$/.exec(text) : MINUTES_AND_REST.exec(text);
  if (pair) return Number(pair[1]) * 60 + Number(pair[2]?.padEnd(2, '0'));
  const number = numberOf(text, style.groupsDigits);
  if (!Number.isNaN(number)) {
    const factor = SECONDS_IN[style.smallAreMinutes && number < 100 ? 'minutes' : style.unit];
    return factor < 1 ? number / Math.round(1 / factor) : number * factor;
  }
  const clock = CLOCK.exec(text);
  if (clock) return secondsOfClock(clock, style);
  const parts = SPELLED.exec(text)?.slice(1) ?? [];
  if (!parts.some(Boolean)) return spacedUnit(text);
  const [hours = 0, minutes = 0, seconds = 0, milliseconds = 0] = parts.map((part, index) =>
    numberOf(part ?? '0', index === 3 || (index === 2 && /^\d,/.test(part ?? ''))),
  );
  return hours * 3600 + minutes * 60 + seconds + milliseconds / 1000;
}

/** Such as `1,225,000 ms`. */
function spacedUnit(text: string): number {
  const [, number = '', unit] = /^([\d ,.]*\d) ?(ms|s)$/.exec(text) ?? [];
  return numberOf(number) / (unit === 'ms' ? 1000 : 1);
}

function secondsOfClock(
  [, first, middle, last, fraction, half]: RegExpExecArray,
  style: LengthStyle,
): number {
  const [minutes, seconds] = [Number(middle), Number(last)];
  const rest = seconds + Number(fraction?.replace(',', '.') ?? 0);
  if (first === undefined) return minutes * 60 + rest;
  if (minutes > 59) return Number.NaN;
  const hours = half ? (Number(first) % 12) + (half.includes('p') ? 12 : 0) : Number(first);
  return style.shiftedClock && seconds === 0 ? hours * 60 + minutes : hours * 3600 + minutes * 60 + rest;
}
