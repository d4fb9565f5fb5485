const twoDigits = (value: number): string => String(value).padStart(2, '0');

/** 225 is `3:45`, 3725 is `1:02:05`. */
export function formatLength(seconds: number): string {
  const minutes = Math.floor(seconds / 60);
  const rest = twoDigits(seconds % 60);
  return minutes < 60
    ? `${minutes}:${rest}`
    : `${Math.floor(minutes / 60)}:${twoDigits(minutes % 60)}:${rest}`;
}

/** Reads `225`, `3:45` or `1:02:05`, as a person types a length. Null for anything else. */
export function parseTypedLength(text: string): number | null {
  if (!/^\d{1,5}(:[0-5]\d){0,2}$/.test(text)) return null;
  return text.split(':').reduce((seconds, part) => seconds * 60 + Number(part), 0) || null;
}
