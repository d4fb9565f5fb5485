const numbers = new Intl.NumberFormat('en');

export const formatNumber = (value: number): string => numbers.format(value);

/** `1 track`, `3,669 tracks`. */
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${formatNumber(count)} ${count === 1 ? one : many}`;

export function progressBar(fraction: number, width = 16): string {
  const bounded = Math.min(1, Math.max(0, fraction));
  const filled = Math.round(bounded * width);
  return `${'█'.repeat(filled)}${'░'.repeat(width - filled)} ${Math.floor(bounded * 100)}%`;
}

const KB = 1024;
const MB = 1024 * KB;

export function formatSize(bytes: number): string {
  if (bytes < KB) return `${bytes} bytes`;
  return bytes < MB ? `${Number((bytes / KB).toFixed(1))} KB` : `${Number((bytes / MB).toFixed(1))} MB`;
}
