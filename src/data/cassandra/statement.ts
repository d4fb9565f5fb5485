export interface Statement {
  query: string;
  params: unknown[];
}

export const statement = (query: string, ...params: unknown[]): Statement => ({ query, params });

/** What the helpers that `Database` itself holds need of it. */
export interface StatementRunner {
  pages<Row>(select: Statement, fetchSize?: number): AsyncGenerator<Row[]>;
  rows<Row>(select: Statement, fetchSize?: number): Promise<Row[]>;
  first<Row>(select: Statement): Promise<Row | null>;
  write(change: Statement, at?: number): Promise<void>;
}
