// Turns the rows of a member's file into one playlist, or several.
import pMap from 'p-map';
import { createPlaylist, type Naming } from '../../actions/playlists/create.ts';
import { matchToCatalog } from '../../actions/playlists/match.ts';
import { checkRoomForImports, importPlaylists } from '../../actions/playlists/several.ts';
import type { Message } from '../../discord/replies/message.ts';
import { fitAttachment } from '../../files/attachments.ts';
import type { ReadPlaylist, RowList } from '../../files/read-in-thread.ts';
import type { UsableRow } from '../../files/types.ts';
import { rejectedToCsv } from '../../files/write-rejected.ts';
import { unmatchedToCsv } from '../../files/write-unmatched.ts';
import { hasPlaceholderTitle, linkTrack } from '../../music/links/own-track.ts';
import { Refusal } from '../../support/errors.ts';
import { pluralize } from '../../support/words.ts';
import { type FileFacts, importedPlaylist, importedPlaylists } from '../../views/playlists/imports.ts';
import { LOOKUPS_AT_ONCE, NotATrack, resolveLink } from '../lookup/link.ts';
import { type Context, findCatalog } from './context.ts';

const FIRST_ROWS = 3;

/** What the reply says of how the file was read, and its buttons to read it otherwise. */
type Reading = Pick<FileFacts, 'notes' | 'corrections'>;

/** Our own export of such an entry may know more, such as its id. */
const isBareLink = ({ id, track }: UsableRow): boolean => id === null && hasPlaceholderTitle(track);

const usableOf = ({ rows }: RowList) => rows.filter((row) => 'track' in row);

/** Null where there are more than a playlist may hold. */
export function trackCountOf({ settings }: Context, list: RowList): number | null {
  const { length } = usableOf(list);
  return length > settings.MAX_PLAYLIST_ENTRIES ? null : length;
}

export const fittingAmong = (context: Context, playlists: ReadPlaylist[]): ReadPlaylist[] =>
  playlists.filter((list) => trackCountOf(context, list) !== null);

const tooLong = ({ settings }: Context, what: string): Refusal =>
  new Refusal(
    `${what} has more than ${pluralize(settings.MAX_PLAYLIST_ENTRIES, 'track')}, which is the limit for one playlist. Nothing was imported. Split the file.`,
  );

/** Matches the lists' rows in one go, and gathers what the reply says of them. */
async function matchLists(context: Context, lists: RowList[], reading: Reading) {
  const usable = lists.flatMap(usableOf);
  // A library's playlists share their rows.
  const distinct = [...new Set(usable)];
  const rejected = [...new Set(lists.flatMap(({ rows }) => rows.filter((row) => 'reason' in row)))];
  const catalog = await findCatalog(context);
  const catalogId = catalog?.catalogId ?? null;
  const named = distinct.filter((row) => !isBareLink(row));
  const { tracks, unmatched } = await matchToCatalog(context.store, catalogId, named);
  const trackOf = new Map(named.map((row, index) => [row, tracks[index]]));
  async function resolve(row: UsableRow) {
    const own = linkTrack(row.track.musicFile ?? '', null);
    const found = await resolveLink(context, catalog, own).catch((error: unknown) => {
      // A short link that leads to an album stays as it is.
      if (error instanceof NotATrack) return null;
      throw error;
    });
    trackOf.set(row, found?.track ?? own);
    if (!found?.isInCatalog) unmatched.push(row);
  }
  await pMap(distinct.filter(isBareLink), resolve, { concurrency: LOOKUPS_AT_ONCE });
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
    mayPlay: context.caller.guildId !== null && distinct.length > 0,
    firstRows: named.slice(0, FIRST_ROWS).map(({ track }) => track),
    ...reading,
    files: parts.flatMap((each) => each.slice(0, 1)),
  };
  return { facts, tracksOf: (list: RowList) => usableOf(list).flatMap((row) => trackOf.get(row) ?? []) };
}

export async function importOne(
  context: Context,
  list: RowList,
  naming: Naming,
  reading: Reading,
): Promise<Message> {
  if (trackCountOf(context, list) === null)
    throw tooLong(context, 'layout' in list ? 'The file' : 'That playlist');
  const { facts, tracksOf } = await matchLists(context, [list], reading);
  return importedPlaylist(
    await createPlaylist(context, context.caller, 'import', naming, tracksOf(list)),
    facts,
  );
}

export async function importEach(
  context: Context,
  playlists: ReadPlaylist[],
  reading: Reading,
): Promise<Message> {
  const { caller, settings } = context;
  const fitting = fittingAmong(context, playlists);
  if (fitting.length === 0) throw tooLong(context, 'Each playlist');
  await checkRoomForImports(context, caller, fitting.length);
  const { facts, tracksOf } = await matchLists(context, fitting, reading);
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
