/** Discord keeps ASCII letters, digits and `_.-`, turns spaces into underscores, and trims `_` and `.`. */
export function cleanFileName(name: string): string {
  const [, base = '', extension = ''] = /^(.*?)(\.\w+)?$/s.exec(name) ?? [];
  const cleaned = base
    .normalize('NFKD')
    .replace(/\s+/g, '_')
    .replace(/[^\w.-]/g, '')
    .replace(/^[_.]+|[_.]+$/g, '');
  return (cleaned || 'unknown') + extension;
}

/** Where cleaning loses more than spaces, the name survives as a title, which has no extension. */
export const fileTitle = (name: string): string | undefined =>
  cleanFileName(name) === name.replaceAll(' ', '_') ? undefined : name.replace(/\.\w+$/, '');
