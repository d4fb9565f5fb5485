export function percentile(values: number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))] ?? Number.NaN;
}

export const median = (values: number[]): number => percentile(values, 0.5);

export const round = (value: number): string =>
  value >= 100 ? value.toFixed(0) : value.toFixed(value >= 10 ? 1 : 2);

export const spread = (ms: number[]): string =>
  `median ${round(median(ms))} ms, p99 ${round(percentile(ms, 0.99))} ms`;

/** One row of the Markdown table that the benchmark prints. */
export const report = (measure: string, figure: string): void => console.log(`| ${measure} | ${figure} |`);

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}
