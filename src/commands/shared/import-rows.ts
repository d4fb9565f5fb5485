// Turns the rows of a member's file into one playlist, or several.
import { createPlaylist, type Naming } from '../../actions/playlists/create.ts';
import { matchToCatalog } from '../../actions/playlists/match.ts';
import { checkRoomForImports, importPlaylists } from '../../actions/playlists/several.ts';
import type { Message } from '../../discord/replies/message.ts';
import { fitAttachment } from '../../files/attachments.ts';
import type { ReadPlaylist, RowList } from '../../files/read-in-thread.ts';
import { rejectedToCsv } from '../../files/write-rejected.ts';
import { unmatchedToCsv } from '../../files/write-unmatched.ts';
import { Refusal } from '../../support/errors.ts';
import { pluralize } from '../../support/words.ts';
import { type FileFacts, importedPlaylist, importedPlaylists } from '../../views/playlists/imports.ts';
import { type Context, findCatalog } from './context.ts';

const usableOf = ({ rows }: RowList) => rows.filter((row) => 'track' in row);

/** Null where there are more than a playlist may hold. */
export function trackCountOf({ settings }: Context, list: RowList): number | null {
  const { length } = usableOf(list);
  return length > settings.MAX_PLAYLIST_ENTRIES ? null : length;
}

const tooLong = ({ settings }: Context, what: string): Refusal =>
  new Refusal(
    `${what} has more than ${pluralize(settings.MAX_PLAYLIST_ENTRIES, 'track')}, which is the limit for one playlist. Nothing was imported. Split the file.`,
  );

/** Matches the lists' rows in one go, and gathers what the reply says of them. */
async function matchLists(context: Context, lists: RowList[], notes: string[]) {
  const usable = lists.flatMap(usableOf);
  // A library's playlists share their rows.
  const distinct = [...new Set(usable)];
  const rejected = [...new Set(lists.flatMap(({ rows }) => rows.filter((row) => 'reason' in row)))];
  const catalogId = (await findCatalog(context))?.catalogId ?? null;
  const { tracks, unmatched } = await matchToCatalog(context.store, catalogId, distinct);
  const trackOf = new Map(distinct.map((row, index) => [row, tracks[index]]));
  const missing = new Set(unmatched);
  const listsUnmatched = catalogId !== null && unmatched.length > 0;
  const reports = [
    ...(rejected.length > 0 ? [{ name: 'rejected-rows.csv', data: rejectedToCsv(rejected) }] : []),
    ...(listsUnmatched ? [{ name: 'unmatched-rows.csv', data: unmatchedToCsv(unmatched) }] : []),
  ];
  const parts = await Promise.all(
    reports.map((report) => fitAttachment(report, context.caller.attachmentLimit / reports.length)),
  );
  const facts: FileFacts = {
    matched: usable.filter((row) => !missing.has(row)).length,
    listsUnmatched,
    rejected: lists.reduce((sum, list) => sum + list.unlistedRejections, rejected.length),
    warnings: distinct.flatMap(({ line, warning }) => (warning ? `Line ${line}: ${warning}` : [])),
    mayPlay: context.caller.guildId !== null && tracks.length > 0,
    notes,
    files: parts.flatMap((each) => each.slice(0, 1)),
  };
  return { facts, tracksOf: (list: RowList) => usableOf(list).flatMap((row) => trackOf.get(row) ?? []) };
}

export async function importOne(
  context: Context,
  list: RowList,
  naming: Naming,
  notes: string[],
): Promise<Message> {
  if (trackCountOf(context, list) === null)
    throw tooLong(context, 'layout' in list ? 'The file' : 'That playlist');
  const { facts, tracksOf } = await matchLists(context, [list], notes);
  return importedPlaylist(
    await createPlaylist(context, context.caller, 'import', naming, tracksOf(list)),
    facts,
  );
}

export async function importEach(
  context: Context,
  playlists: ReadPlaylist[],
  notes: string[],
): Promise<Message> {
  const { caller, settings } = context;
  const fitting = playlists.filter((list) => trackCountOf(context, list) !== null);
  if (fitting.length === 0) throw tooLong(context, 'Each playlist');
  await checkRoomForImports(context, caller, fitting.length);
  const { facts, tracksOf } = await matchLists(context, fitting, notes);
  const wanted = fitting.map((list) => ({ name: list.name, tracks: tracksOf(list) }));
  const imported = {
    made: await importPlaylists(context, caller, wanted),
    interactionId: caller.interactionId,
    count: wanted.length,
    tracks: wanted.reduce((sum, { tracks }) => sum + tracks.length, 0),
    tooLong: playlists.filter((list) => !fitting.includes(list)).map(({ name }) => name),
    maxTracks: settings.MAX_PLAYLIST_ENTRIES,
  };
  return importedPlaylists(imported, facts);
}
