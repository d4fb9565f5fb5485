// Plain text, which the program prints too.
import type { ImportCounts, ImportReport, Job } from '../../data/jobs/types.ts';
import { formatNumber, pluralize } from '../../support/words.ts';

export const countsText = (counts: ImportCounts): string =>
  (['added', 'updated', 'unchanged', 'repeated', 'rejected'] as const)
    .map((name) => `${formatNumber(counts[name])} ${name}`)
    .join(', ');

export const rowsText = ({ task }: Job, counts: ImportCounts): string =>
  `${pluralize(counts.rows, task.kind === 'scan' ? 'file' : 'row')}: ${countsText(counts)}`;

export const lostAudioText = ({ lostAudio = 0 }: ImportReport): string | false =>
  lostAudio > 0 && `${pluralize(lostAudio, 'track')} no longer in the library: kept without audio.`;

/** Where each stage begins and ends on the bar. */
const STAGES = { reading: [0, 0.2], comparing: [0.2, 0.3], writing: [0.3, 1] } as const;
/** For audio, which is slow to read. */
const AUDIO_STAGES = { reading: [0, 0.8], comparing: [0.8, 0.85], writing: [0.85, 1] } as const;

function progressBar(fraction: number, width = 16): string {
  const bounded = Math.min(1, Math.max(0, fraction));
  const filled = Math.round(bounded * width);
  return `${'█'.repeat(filled)}${'░'.repeat(width - filled)} ${Math.floor(bounded * 100)}%`;
}

export function progressText({ task, progress }: Job): string {
  if (!progress) return `${progressBar(0)} waiting for its turn`;
  const [from, to] = (task.kind === 'scan' || task.kind === 'upload' ? AUDIO_STAGES : STAGES)[progress.stage];
  const stage = task.kind === 'upload' && progress.stage === 'reading' ? 'converting' : progress.stage;
  return `${progressBar(from + (to - from) * Math.min(1, progress.fraction))} ${stage}`;
}

export const firstRowsLines = (rows: ImportReport['firstTracks']): string =>
  [
    'The first rows were read like this:',
    ...rows.map(({ artist, title }) => `  Artist: ${artist} · Title: ${title}`),
    'If that is wrong, import the file again with --instead, and with --swap or the column flags.',
  ].join('\n');
