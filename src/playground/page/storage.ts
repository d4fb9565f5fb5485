// What a tab remembers across a reload. Storage may be full or turned off; the page then just forgets.

export function recall<T>(key: string, otherwise: T): T {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? '');
  } catch {
    return otherwise;
  }
}

export function remember(key: string, value: unknown): void {
  try {
    sessionStorage.setItem(key, JSON.stringify(value));
  } catch {}
}
