import { once } from 'node:events';
import { COLUMN_ROLES, DETAIL_LABELS, DETAIL_ROLES } from '../files/layout.ts';
import type { FileRow, TrackFile, UsableRow } from '../files/types.ts';
import { formatLength } from '../music/tracks/lengths.ts';
import type { Settings } from '../support/settings.ts';
import { formatNumber } from '../support/words.ts';
import { type ColumnFlags, openWithFlags } from './shared/column-flags.ts';

const SHOWN = 10;

/** Shows how an import would read the file. Needs no service. */
export async function preview(
  path: string,
  options: { json?: boolean } & ColumnFlags,
  settings: Settings,
): Promise<void> {
  const { file } = await openWithFlags(path, options, settings);
  // The whole file is read before anything is printed, so that a refusal never leaves half an answer.
  const samples = await sampleRows(file);
  await (options.json ? printJson(file, samples) : print(summaryOf(file, samples)));
}

/** How many there are of a kind of row, and the first few in words. */
class Examples {
  count = 0;
  readonly lines: string[] = [];

  add(line: number, describe: () => string): void {
    if (++this.count <= SHOWN) this.lines.push(`  line ${line}: ${describe()}`);
  }

  under(heading: string): string[] {
    const more = this.count > SHOWN ? [`  and ${formatNumber(this.count - SHOWN)} more`] : [];
    return this.count === 0 ? [] : ['', `${heading}: ${formatNumber(this.count)}`, ...this.lines, ...more];
  }
}

type RowSamples = Record<'tracks' | 'warnings' | 'rejected', Examples>;

async function sampleRows(file: TrackFile): Promise<RowSamples> {
  const samples = { tracks: new Examples(), warnings: new Examples(), rejected: new Examples() };
  for await (const batch of file.rows()) {
    for (const row of batch) {
      if (!('track' in row)) samples.rejected.add(row.line, () => row.reason);
      else {
        samples.tracks.add(row.line, () => describe(row));
        if (row.warning) samples.warnings.add(row.line, () => row.warning ?? '');
      }
    }
  }
  return samples;
}

function describe({ track }: UsableRow): string {
  const details = [
    track.seconds && formatLength(track.seconds),
    track.genres.join(', '),
    track.year,
    track.trackNumber && `track ${track.trackNumber}`,
    track.artists.length > 0 && `filed under ${track.artists.join(' | ')}`,
  ].filter(Boolean);
  return `${track.artist} - ${track.title}${details.length > 0 ? ` (${details.join('; ')})` : ''}`;
}

function summaryOf({ layout }: TrackFile, samples: RowSamples): string {
  const shown = [
    ...COLUMN_ROLES.map((role) => ({ label: role, index: layout.columns[role] })),
    ...DETAIL_ROLES.map((role) => ({
      label: DETAIL_LABELS[role],
      index: layout.detailColumns?.[role],
    })).filter(({ index }) => index !== undefined),
  ];
  const width = Math.max(...shown.map(({ label }) => label.length));
  const columns = shown.map(
    ({ label, index }) =>
      `  ${label.padEnd(width)}  ${index === undefined ? 'none' : `"${layout.headers[index]}" (column ${index + 1})`}`,
  );
  return [
    layout.summary,
    ...(layout.headers.length > 0 ? columns : []),
    ...layout.notes,
    ...samples.tracks.under('Tracks, repeats included'),
    'Each line above is "Artist - Title". If they are the wrong way round, pass --swap.',
    ...samples.warnings.under('Warnings'),
    ...samples.rejected.under('Rejected'),
    '',
  ].join('\n');
}

async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

/** Reads the file again for each list, so that one of any size fits in memory. */
async function printJson(file: TrackFile, samples: RowSamples): Promise<void> {
  async function printList(itemOf: (row: FileRow) => object | null): Promise<void> {
    let separator = '\n';
    for await (const batch of file.rows()) {
      const items = batch.flatMap((row) => itemOf(row) ?? []).map((item) => JSON.stringify(item));
      if (items.length === 0) continue;
      await print(separator + items.join(',\n'));
      separator = ',\n';
    }
  }
  const { summary, headers, columns, detailColumns = {}, notes } = file.layout;
  const named = (indexes: Record<string, number>) =>
    Object.fromEntries(Object.entries(indexes).map(([field, index]) => [field, headers[index]]));
  const head = { format: summary, columns: named(columns), detailColumns: named(detailColumns), notes };
  await print(`${JSON.stringify(head).slice(0, -1)},\n"tracks":[`);
  await printList((row) => {
    if (!('track' in row)) return null;
    const { musicFile, audio: _, ...details } = row.track;
    return { line: row.line, ...details, link: musicFile, warning: row.warning };
  });
  await print('],\n"rejected":[');
  if (samples.rejected.count > 0) await printList((row) => ('track' in row ? null : row));
  await print(']}\n');
}
