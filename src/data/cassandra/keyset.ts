import { type Cursor, PAGE_SIZE, type Page } from '../../support/paging.ts';
import type { Database } from './database.ts';
import { statement } from './statement.ts';

/** A sorted run of rows within one partition. */
export interface SortedRows {
  /** `SELECT … WHERE …`, narrowed down to the run. */
  select: string;
  params: unknown[];
  /** The clustering columns that `select` leaves open. */
  keyColumns: string[];
  total: number;
  descending?: boolean;
  /** The key of the row with this id, if it is still there. */
  keyOf(anchor: string): Promise<unknown[] | null>;
}

/** Reads one page by key, so that the last page costs no more than the first. */
export async function readPage<Row>(db: Database, run: SortedRows, cursor: Cursor): Promise<Page<Row>> {
  const { total } = run;
  const read = async (key: unknown[], backwards: boolean, limit: number) => {
    const down = backwards !== Boolean(run.descending);
    const columns = run.keyColumns.slice(0, key.length);
    const comparison = `${down ? '<' : '>'}${cursor.move === 'jump' && !backwards ? '=' : ''}`;
    const bound =
      key.length > 0
        ? ` AND (${columns.join(', ')}) ${comparison} (${columns.map(() => '?').join(', ')})`
        : '';
    const query = `${run.select}${bound} ORDER BY ${run.keyColumns[0]} ${down ? 'DESC' : 'ASC'} LIMIT ?`;
    const rows = await db.rows<Row>(statement(query, ...run.params, ...key, limit + 1));
    const items = rows.slice(0, limit);
    return { items: backwards ? items.reverse() : items, more: rows.length > limit };
  };
  const firstPage = async (): Promise<Page<Row>> => {
    const { items, more } = await read([], false, PAGE_SIZE);
    return { items, total, offset: 0, hasPrevious: false, hasNext: more };
  };
  const lastPage = async (): Promise<Page<Row>> => {
    const { items, more } = await read([], true, total % PAGE_SIZE || PAGE_SIZE);
    return { items, total, offset: Math.max(0, total - items.length), hasPrevious: more, hasNext: false };
  };

  if (cursor.move === 'first') return firstPage();
  if (cursor.move === 'last') return lastPage();
  const key = cursor.move === 'jump' ? [cursor.anchor] : await run.keyOf(cursor.anchor);
  if (!key) return firstPage();

  if (cursor.move === 'previous') {
    const { items, more } = await read(key, true, PAGE_SIZE);
    if (items.length === 0) return firstPage();
    const offset = more ? cursor.offset && Math.max(1, cursor.offset - items.length) : 0;
    return { items, total, offset, hasPrevious: more, hasNext: true };
  }
  const { items, more } = await read(key, false, PAGE_SIZE);
  if (items.length === 0) return lastPage();
  if (cursor.move === 'jump' && (await read(key, true, 1)).items.length === 0) return firstPage();
  const counted = cursor.offset === null ? null : cursor.offset + 1;
  return {
    items,
    total,
    offset: more ? counted : Math.max(0, total - items.length),
    hasPrevious: true,
    hasNext: more,
  };
}

export const mapPage = <A, B>(page: Page<A>, map: (item: A) => B): Page<B> => ({
  ...page,
  items: page.items.map(map),
});
