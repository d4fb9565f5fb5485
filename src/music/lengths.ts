const twoDigits = (value: number): string => String(value).padStart(2, '0');

/** 225 is `3:45`, 3725 is `1:02:05`. */
export function formatLength(seconds: number): string {
  const minutes = Math.floor(seconds / 60);
  const rest = twoDigits(seconds % 60);
  return minutes < 60 ? `${minutes}:${rest}` : `${Math.floor(minutes / 60)}:${twoDigits(minutes % 60)}:${rest}`;
}
