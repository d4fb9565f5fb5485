import { StorageRefused } from '../../support/errors.ts';
import { type Range, split } from './key-ranges.ts';
import type { StatementRunner } from './statement.ts';

const ALL_TOKENS: Range = [-(2n ** 63n), 2n ** 63n];

export type JsonRow = { '[json]': string };

export const parseJsonRow = <Row>(row: JsonRow): Row => JSON.parse(row['[json]']) as Row;

export interface Scan<Row> {
  table: string;
  partitionKey: string;
  columns: string;
  /** Gives the values in Cassandra's JSON forms. */
  asJson?: boolean;
  fetchSize?: number;
  /** The rows of a partition that has too many tombstones to be scanned, of which only the token is known. */
  readRefused(token: string, refusal: StorageRefused): Promise<Row[]>;
}

/**
 * Every row of a table, a page at a time. Where Cassandra refuses a page for its tombstones, the scan goes on
 * in narrower ranges of tokens, and the rows of the partition that it had reached come again.
 */
export function scanTable<Row>(db: StatementRunner, scan: Scan<Row>): AsyncGenerator<Row[]> {
  const token = `token(${scan.partitionKey})`;
  const select = `SELECT ${scan.asJson ? 'JSON ' : ''}${scan.columns}, cast(${token} AS text) AS scan_token FROM ${scan.table}`;
  type Scanned = Row & { scan_token: string };

  async function* scanRange([low, high]: Range): AsyncGenerator<Row[]> {
    const read = {
      query: `${select} WHERE ${token} >= ? AND ${token} <= ?`,
      params: [low, high - 1n].map(String),
    };
    let reached = low;
    try {
      for await (const page of db.pages<Scanned & JsonRow>(read, scan.fetchSize)) {
        const rows = scan.asJson ? page.map(parseJsonRow<Scanned>) : page;
        reached = BigInt(rows.at(-1)?.scan_token ?? reached);
        yield rows;
      }
    } catch (error) {
      if (!(error instanceof StorageRefused)) throw error;
      const parts = split([reached, high]);
      if (parts.length === 0) yield await scan.readRefused(String(reached), error);
      for (const part of parts) yield* scanRange(part);
    }
  }
  return scanRange(ALL_TOKENS);
}
