import {
  type ImportReport,
  importTaskOf,
  type Job,
  type JobResult,
  uploadedTracksOf,
} from '../../data/jobs/types.ts';
import { fitToLimits } from '../../discord/replies/fit.ts';
import { button, card, type Message, type MessageFile, row, section } from '../../discord/replies/message.ts';
import {
  bold,
  escapeText,
  joinWithDots,
  lines,
  type MemberNames,
  memberName,
  relativeTime,
  subtext,
} from '../../discord/replies/text.ts';
import { CATALOG_UNDO_DAYS } from '../../music/catalog.ts';
import { type ChangeId, timeOf } from '../../music/ids.ts';
import { formatLength } from '../../music/tracks/lengths.ts';
import type { NumberedPage } from '../../support/paging.ts';
import { pluralize } from '../../support/words.ts';
import { browseButtons } from '../catalog/listings.ts';
import { columnChooser, columnsText } from '../shared/columns.ts';
import { correctionButtons, firstRowsText } from '../shared/first-rows.ts';
import { numberedButtons, rangeOf } from '../shared/paging.ts';
import { catalogColumnRoutes, routes } from '../shared/routes.ts';
import { RIGHT_TO_SHARE } from '../uploads/form.ts';
import { uploadResult } from '../uploads/result.ts';
import { countsText, lostAudioText, progressText, rowsText } from './text.ts';

const MAX_FILE_NAME = 80;

export function jobTitle(job: Job, width = MAX_FILE_NAME): string {
  const { task } = job;
  if (task.kind === 'clear') return 'Clearing the catalogue';
  if (task.kind === 'rebuild') return 'Upgrading the catalogue';
  if (task.kind === 'undo') return 'Undoing the latest import';
  if (task.kind === 'upload') {
    const [only] = task.files.length === 1 ? task.files : [];
    return `Upload of ${only ? bold(only.name, Math.min(width, MAX_FILE_NAME)) : pluralize(task.files.length, 'file')}`;
  }
  if (task.kind === 'scan') {
    if (task.preview) return 'Preview of a scan';
    return task.mode === 'replace' ? 'Replacing with the library' : 'Scan of the library';
  }
  const file = bold(task.upload.name, Math.min(width, MAX_FILE_NAME));
  if (task.preview) return `Preview of ${file}`;
  return task.kind === 'replace' ? `Replacing with ${file}` : `Import of ${file}`;
}

const unchangedText = (job: Job): string =>
  importTaskOf(job)?.corrects
    ? 'The new reading was not imported. `/catalog history` shows whether the earlier one is undone.'
    : 'The catalogue is as it was.';

const cancelButton = (job: Job) =>
  button('Cancel', routes.cancelImport.id(job.id), { disabled: job.cancelRequested });

const stateText = (job: Job): string => (job.cancelRequested ? 'Being cancelled…' : progressText(job));

export const jobProgress = (job: Job, note?: string | false): Message =>
  card(
    'plain',
    lines(
      jobTitle(job),
      stateText(job),
      note && subtext(note),
      job.task.kind === 'upload' && subtext(RIGHT_TO_SHARE),
    ),
    row(cancelButton(job)),
  );

export const unfinishedJobs = (jobs: Job[], note?: string | false): Message =>
  card(
    'plain',
    note,
    ...jobs.slice(0, 10).map((job) => section(lines(jobTitle(job), stateText(job)), cancelButton(job))),
  );

function findingsText(job: Job, findings: ImportReport, width: number): string {
  const { counts, removed, warnings, outline } = findings;
  const [source, unit] = job.task.kind === 'scan' ? ['library', 'file'] : ['file', 'row'];
  return lines(
    rowsText(job, counts),
    removed > 0 && `${pluralize(removed, 'track')} not in the ${source}: removed.`,
    lostAudioText(findings),
    subtext(joinWithDots(escapeText(outline.summary, width), columnsText(outline, width))),
    ...outline.notes.slice(0, 6).map((note) => subtext(escapeText(note, width))),
    warnings.count > 0 &&
      subtext(
        `${pluralize(warnings.count, unit)} kept with a warning. ${escapeText(warnings.first.join(' '), width)}`,
      ),
  );
}

const firstTracksText = ({ firstTracks }: ImportReport, width: number) =>
  firstRowsText(firstTracks, width, ({ genres, seconds }) => [
    escapeText(genres.join(', '), width),
    seconds !== null && formatLength(seconds),
  ]);

/** A scan has no file to read again. */
function correctionRow(job: Job, { outline }: ImportReport) {
  const task = importTaskOf(job);
  return task && row(...correctionButtons(catalogColumnRoutes, job.id, outline, task.columns));
}

const hasChanged = ({ counts, removed, lostAudio = 0 }: ImportReport): boolean =>
  counts.added + counts.updated + removed + lostAudio > 0;

/** `rejected` holds the file of rejected rows, if there are any. */
export function jobResult(job: Job, result: JobResult, rejected: MessageFile[]): Message {
  const name = jobTitle(job);
  const undo = button('Undo', routes.undoImport.id(job.id));
  switch (result.status) {
    case 'imported':
      return fitToLimits((width) =>
        card(
          'done',
          lines(
            `${name}: done. The catalogue has ${pluralize(result.findings.total, 'track')}.`,
            findingsText(job, result.findings, width),
          ),
          job.task.kind !== 'scan' && firstTracksText(result.findings, width),
          ...rejected,
          correctionRow(job, result.findings),
          row(...browseButtons(), hasChanged(result.findings) && undo),
        ),
      );
    case 'previewed':
      return fitToLimits((width) =>
        card(
          'plain',
          lines(
            `${name}. Nothing has been changed; importing would give:`,
            findingsText(job, result.findings, width),
          ),
          firstTracksText(result.findings, width),
          ...rejected,
          correctionRow(job, result.findings),
          row(button('Import', routes.confirmImport.id(job.id), { style: 'Primary' })),
        ),
      );
    case 'unclear':
      return columnChooser({
        reason: result.reason,
        layout: result.outline,
        routes: catalogColumnRoutes,
        id: job.id,
        columns: result.outline.columns,
        window: 0,
      });
    case 'uploaded':
      return uploadResult(job, result.files);
    case 'cleared': {
      const text = `The catalogue is cleared: ${pluralize(result.removed, 'track')} removed. Playlists keep their entries.`;
      return card(
        'done',
        lines(text, subtext(`Undo works for ${CATALOG_UNDO_DAYS} days.`)),
        row(result.removed > 0 && undo),
      );
    }
    case 'undone': {
      const kept =
        result.keptEdits > 0 &&
        `${pluralize(result.keptEdits, 'track')} edited by hand since: kept as edited.`;
      return card(
        'done',
        lines('Undone: the catalogue is back to what it was before.', kept),
        row(...browseButtons()),
      );
    }
    case 'rebuilt':
      return card('done', `${name}: done.`, row(...browseButtons()));
    case 'cancelled':
      return card('plain', `${name}: cancelled. ${unchangedText(job)}`);
    case 'failed':
      return card(
        'trouble',
        lines(`${name}: failed. ${unchangedText(job)}`, escapeText(result.reason, 1500)),
      );
  }
}

function briefText(job: Job): string {
  const { result } = job;
  if (!result) return stateText(job);
  if (result.status === 'imported') return countsText(result.findings.counts);
  if (result.status === 'uploaded')
    return `${pluralize(uploadedTracksOf(job).filter(({ uploadId }) => uploadId).length, 'file')} taken`;
  if (result.status === 'cleared') return `${pluralize(result.removed, 'track')} removed`;
  return {
    previewed: 'nothing changed',
    unclear: 'needs its columns chosen',
    undone: 'done',
    rebuilt: 'done',
    cancelled: 'cancelled',
    failed: 'failed',
  }[result.status];
}

function whoAndWhen({ id, requestedBy, origin }: Job, names: MemberNames): string {
  const unnamed = origin ? 'a former member' : 'the host';
  const who = requestedBy ? memberName(requestedBy, names.get(requestedBy)) : unnamed;
  return joinWithDots(who, relativeTime(timeOf(id)));
}

const detailsRow = (job: Job, names: MemberNames, width: number, remark?: string | false) =>
  section(
    lines(jobTitle(job, width), briefText(job), subtext(joinWithDots(whoAndWhen(job, names), remark))),
    button('Details', routes.import.id(job.id)),
  );

/** For the channel, where the file's rows are nobody else's business. */
export const announcement = (job: Job, names: MemberNames): Message =>
  fitToLimits((width) => card('done', detailsRow(job, names, width)));

export function jobHistory(
  page: NumberedPage<Job>,
  undoneIds: ReadonlySet<ChangeId>,
  names: MemberNames,
): Message {
  if (page.total === 0)
    return card('plain', 'Nothing has been imported here yet. Start with `/catalog import`.');
  return fitToLimits((width) =>
    card(
      'plain',
      lines(
        '### Imports',
        subtext(joinWithDots(`${pluralize(page.total, 'request')}, newest first`, rangeOf(page))),
      ),
      ...page.items.map((job) => detailsRow(job, names, width, undoneIds.has(job.id) && 'undone since')),
      numberedButtons(page, routes.history.id),
    ),
  );
}
