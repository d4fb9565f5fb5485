import { type Attached, beside, button, card, fitted, type Message, row } from '../discord/message.ts';
import {
  bold,
  dotted,
  lines,
  literal,
  type MemberNames,
  memberName,
  relativeTime,
  small,
} from '../discord/text.ts';
import { CATALOG_UNDO_DAYS } from '../music/catalog.ts';
import { type ChangeId, timeOf } from '../music/ids.ts';
import {
  countsText,
  type FileFindings,
  fileTaskOf,
  type Import,
  type ImportResult,
  progressText,
} from '../music/imports.ts';
import { formatLength } from '../music/lengths.ts';
import type { NumberedPage } from '../music/paging.ts';
import { counted } from '../support/words.ts';
import { columnChooser, columnsText, packColumns } from './columns.ts';
import { browseButtons } from './listings.ts';
import { numberedButtons, rangeOf } from './paging.ts';
import { catalogColumnRoutes, routes } from './routes.ts';
import { trackName } from './track-text.ts';

const MAX_FILE_NAME = 80;
const UNCHANGED = 'The catalogue is as it was.';

export function importName(job: Import, width = MAX_FILE_NAME): string {
  const task = fileTaskOf(job);
  if (!task) return job.task.kind === 'clear' ? 'Clearing the catalogue' : 'Undoing the latest import';
  return `${task.preview ? 'Preview of' : task.kind === 'replace' ? 'Replacing with' : 'Import of'} ${bold(task.upload.name, Math.min(width, MAX_FILE_NAME))}`;
}

const cancelButton = (job: Import) =>
  button('Cancel', routes.cancelImport.id(job.id), { disabled: job.cancelRequested });

const stateText = (job: Import): string =>
  job.cancelRequested ? 'Being cancelled…' : progressText(job.progress);

export const underWay = (job: Import, note?: string | false): Message =>
  card('plain', lines(importName(job), stateText(job), note && small(note)), row(cancelButton(job)));

export const queueList = (jobs: Import[], note?: string | false): Message =>
  card(
    'plain',
    note,
    ...jobs.slice(0, 10).map((job) => beside(lines(importName(job), stateText(job)), cancelButton(job))),
  );

function findingsText({ counts, removed, warnings, outline }: FileFindings, width: number): string {
  return lines(
    `${counted(counts.rows, 'row')}: ${countsText(counts)}`,
    removed > 0 && `${counted(removed, 'track')} not in the file: removed.`,
    small(dotted(literal(outline.summary, width), columnsText(outline, width))),
    ...outline.notes.slice(0, 4).map((note) => small(literal(note, width))),
    warnings.count > 0 &&
      small(
        `${counted(warnings.count, 'row')} kept with a warning. ${literal(warnings.first.join(' '), width)}`,
      ),
  );
}

const firstTracksText = ({ firstTracks }: FileFindings, width: number): string =>
  lines(
    ...firstTracks.map((track) =>
      dotted(
        trackName(track, width),
        literal(track.genres.join(', '), width),
        track.seconds !== null && formatLength(track.seconds),
      ),
    ),
  );

const hasChanged = ({ counts, removed }: FileFindings): boolean =>
  counts.added + counts.updated + removed > 0;

/** `rejected` is the file of rejected rows, in as many parts as it takes. */
export function outcome(job: Import, result: ImportResult, rejected: Attached[]): Message {
  const name = importName(job);
  const undo = button('Undo', routes.undoImport.id(job.id));
  switch (result.status) {
    case 'imported':
      return fitted((width) =>
        card(
          'done',
          lines(
            `${name}: done. The catalogue has ${counted(result.findings.total, 'track')}.`,
            findingsText(result.findings, width),
          ),
          ...rejected,
          row(...browseButtons(), hasChanged(result.findings) && undo),
        ),
      );
    case 'previewed': {
      const { outline } = result.findings;
      const chosen = packColumns({ ...outline.columns, ...fileTaskOf(job)?.columns });
      return fitted((width) =>
        card(
          'plain',
          lines(
            `${name}. Nothing has been changed; importing would give:`,
            findingsText(result.findings, width),
          ),
          firstTracksText(result.findings, width),
          ...rejected,
          row(
            button('Import', routes.confirmImport.id(job.id), { style: 'Primary' }),
            outline.headers.length > 0 &&
              button('Choose columns', catalogColumnRoutes.show.id(job.id, chosen, 0)),
          ),
        ),
      );
    }
    case 'unclear':
      return columnChooser({
        ...result,
        routes: catalogColumnRoutes,
        id: job.id,
        columns: result.outline.columns,
        window: 0,
      });
    case 'cleared': {
      const text = `The catalogue is cleared: ${counted(result.removed, 'track')} removed. Playlists keep their entries.`;
      return card(
        'done',
        lines(text, small(`Undo works for ${CATALOG_UNDO_DAYS} days.`)),
        row(result.removed > 0 && undo),
      );
    }
    case 'undone': {
      const kept =
        result.keptEdits > 0 && `${counted(result.keptEdits, 'track')} edited by hand since: kept as edited.`;
      return card(
        'done',
        lines('Undone: the catalogue is back to what it was before.', kept),
        row(...browseButtons()),
      );
    }
    case 'cancelled':
      return card('plain', `${name}: cancelled. ${UNCHANGED}`);
    case 'failed':
      return card('trouble', lines(`${name}: failed. ${UNCHANGED}`, literal(result.reason, 1500)));
  }
}

function briefText(job: Import): string {
  const { result } = job;
  if (!result) return stateText(job);
  if (result.status === 'imported') return countsText(result.findings.counts);
  if (result.status === 'cleared') return `${counted(result.removed, 'track')} removed`;
  return {
    previewed: 'nothing changed',
    unclear: 'needs its columns chosen',
    undone: 'done',
    cancelled: 'cancelled',
    failed: 'failed',
  }[result.status];
}

const whoAndWhen = (job: Import, names: MemberNames): string =>
  dotted(
    job.requestedBy
      ? memberName(job.requestedBy, names.get(job.requestedBy))
      : job.origin
        ? 'a former member'
        : 'the host',
    relativeTime(timeOf(job.id)),
  );

const detailsRow = (job: Import, names: MemberNames, width: number, remark?: string | false) =>
  beside(
    lines(importName(job, width), briefText(job), small(dotted(whoAndWhen(job, names), remark))),
    button('Details', routes.import.id(job.id)),
  );

/** For the channel, where the file's rows are nobody else's business. */
export const announcement = (job: Import, names: MemberNames): Message =>
  fitted((width) => card('done', detailsRow(job, names, width)));

export function history(
  page: NumberedPage<Import>,
  undoneIds: ReadonlySet<ChangeId>,
  names: MemberNames,
): Message {
  if (page.total === 0)
    return card('plain', 'Nothing has been imported here yet. Start with `/catalog import`.');
  return fitted((width) =>
    card(
      'plain',
      lines('### Imports', small(dotted(`${counted(page.total, 'request')}, newest first`, rangeOf(page)))),
      ...page.items.map((job) => detailsRow(job, names, width, undoneIds.has(job.id) && 'undone since')),
      numberedButtons(page, routes.history.id),
    ),
  );
}
