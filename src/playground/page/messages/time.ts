const STYLES: Record<string, Intl.DateTimeFormatOptions> = {
  t: { timeStyle: 'short' },
  T: { timeStyle: 'medium' },
  d: { dateStyle: 'short' },
  D: { dateStyle: 'long' },
  f: { dateStyle: 'long', timeStyle: 'short' },
  F: { dateStyle: 'full', timeStyle: 'short' },
};

const UNITS = [
  ['year', 31_536_000],
  ['month', 2_592_000],
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;

/** A time in one of the styles of Discord's `<t:SECONDS:STYLE>`. */
export function timestampText(seconds: number, style = 'f'): string {
  if (style !== 'R') return new Date(seconds * 1000).toLocaleString(undefined, STYLES[style]);
  const ahead = seconds - Date.now() / 1000;
  if (!Number.isFinite(ahead)) return 'Invalid Date';
  const [unit, size] = UNITS.find(([, length]) => Math.abs(ahead) >= length) ?? ['second', 1];
  return new Intl.RelativeTimeFormat(undefined, { numeric: 'auto' }).format(Math.round(ahead / size), unit);
}
