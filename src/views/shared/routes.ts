import { z } from 'zod';
import { route } from '../../discord/interactions/route.ts';
import { COLUMN_ROLES } from '../../files/layout.ts';
import { PLAYLIST_FORMATS } from '../../files/write-playlist.ts';
import type {
  AlbumId,
  ArtistId,
  ChangeId,
  EntryId,
  GenreId,
  InteractionId,
  PlaylistId,
  StationId,
  TrackId,
  UserId,
} from '../../music/ids.ts';
import { SORT_ORDERS } from '../../music/playlists/order.ts';
import { SHARING_LEVELS } from '../../music/playlists/playlist.ts';
import { PAGE_MOVES } from '../../support/paging.ts';

const matching = <Id extends string>(pattern: RegExp) =>
  z.custom<Id>((text) => typeof text === 'string' && pattern.test(text));
const timeUuid = <Id extends string>() =>
  matching<Id>(/^[\da-f]{8}-[\da-f]{4}-1[\da-f]{3}-[\da-f]{4}-[\da-f]{12}$/);
const uuid = <Id extends string>() => matching<Id>(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);

const trackId = uuid<TrackId>();
export const playlistId = timeUuid<PlaylistId>();
export const entryId = timeUuid<EntryId>();
export const artistId = matching<ArtistId>(/^[\w-]{16}$/);
export const albumId = matching<AlbumId>(/^[\w-]{16}$/);
export const genreId = matching<GenreId>(/^[\w-]{16}$/);
export const changeId = timeUuid<ChangeId>();
const stationId = timeUuid<StationId>();
const number = matching(/^\d{1,9}$/).transform(Number);
const optional = <T>(schema: z.ZodType<T>) => z.union([z.literal('').transform(() => null), schema]);
const member = optional(matching<UserId>(/^\d{1,20}$/));
const letter = z.string().min(1);
const order = z.enum(['asc', 'desc']);
const cursor = [z.enum(PAGE_MOVES), z.string(), optional(number)] as const;
/** Keeps apart buttons of one message that lead to the same page. */
const tag = z.string();
const nothing = z.tuple([]);

/** An `upload` is the tracks of one upload's files, by its job's id. */
export const PLAY_KINDS = ['track', 'album', 'artist', 'genre', 'playlist', 'station', 'upload'] as const;
export type PlayKind = (typeof PLAY_KINDS)[number];

/** Where a choice of columns stands: the file, the columns so far, and which of a wide file's are on offer. */
const columnState = [changeId, matching(/^[\d.ht]*$/), number] as const;
const columnRoutes = (name: string) => ({
  show: route(`${name}1`, z.tuple([...columnState])),
  choose: route(`${name}-set1`, z.tuple([...columnState, z.enum(COLUMN_ROLES)])),
  confirm: route(`${name}-go1`, z.tuple([...columnState])),
  swap: route(`${name}-swap1`, z.tuple([changeId])),
});
export type ColumnRoutes = ReturnType<typeof columnRoutes>;
export const catalogColumnRoutes = columnRoutes('columns');
export const playlistColumnRoutes = columnRoutes('my-columns');

/** Every button, select and form. A select that turns pages shares the route of the page's buttons. */
export const routes = {
  letters: route('letters1', z.tuple([number, tag])),
  artists: route('artists1', z.tuple([letter, order, ...cursor])),
  genres: route('genres1', z.tuple([...cursor])),
  artistTracks: route('artist1', z.tuple([artistId, ...cursor])),
  genreTracks: route('genre1', z.tuple([genreId, ...cursor])),
  albums: route('albums1', z.tuple([optional(artistId), ...cursor])),
  albumTracks: route('album1', z.tuple([albumId, ...cursor])),
  search: route('search1', z.tuple([z.string(), number, tag])),
  hot: route('hot1', z.tuple([number, tag])),
  track: route('track1', z.tuple([optional(trackId)])),
  postTrack: route('post-track1', z.tuple([trackId])),
  star: route('star1', z.tuple([trackId])),

  add: route('add1', z.tuple([trackId, optional(playlistId)])),
  addTo: route('add-to1', z.tuple([trackId, number, tag])),
  addAll: route('add-all1', z.tuple([z.enum(['album', 'artist', 'upload']), matching<string>(/^[\w-]+$/)])),
  addPage: route('add-page1', nothing),
  nameEntry: route('name1', z.tuple([playlistId, entryId])),
  saveName: route('name-save1', z.tuple([playlistId, entryId, tag])),
  refill: route('refill1', z.tuple([changeId, number, optional(genreId), optional(artistId), z.string()])),
  /** Without a choice, these three offer the choices. */
  share: route('share1', z.tuple([playlistId, optional(z.enum(SHARING_LEVELS))])),
  sort: route('sort1', z.tuple([playlistId, optional(z.enum(SORT_ORDERS))])),
  exportPlaylist: route('export1', z.tuple([playlistId, optional(z.enum(PLAYLIST_FORMATS))])),
  playlists: route('playlists1', z.tuple([member, number, tag])),
  playlist: route('playlist1', z.tuple([playlistId, number, tag])),
  entry: route('entry1', z.tuple([playlistId])),
  removeEntry: route('remove1', z.tuple([playlistId, entryId])),
  moveEntry: route('move1', z.tuple([playlistId, entryId, z.enum(['top', 'up', 'down', 'end'])])),
  postPlaylist: route('post1', z.tuple([playlistId])),
  copyPlaylist: route('copy1', z.tuple([playlistId])),
  undo: route('undo1', z.tuple([changeId])),
  pick: route('pick1', z.tuple([changeId, number, member])),

  play: route('play1', z.tuple([z.enum(PLAY_KINDS), matching<string>(/^[\w-]+$/)])),
  pause: route('pause1', nothing),
  resume: route('resume1', nothing),
  resumeKept: route('resume-kept1', z.tuple([uuid<string>()])),
  skip: route('skip1', z.tuple([entryId])),
  queue: route('queue1', z.tuple([number, tag])),
  withdrawRequest: route('undo-play1', z.tuple([changeId])),
  undoQueueEdit: route('undo-queue1', z.tuple([changeId])),

  stations: route('stations1', z.tuple([number, tag])),
  stationForm: route('station1', nothing),
  addStation: route('station-add1', z.tuple([tag])),
  removeStation: route('station-remove1', z.tuple([stationId])),
  restoreStation: route('undo-station1', z.tuple([stationId])),
  addSong: route('add-song1', z.tuple([uuid<string>()])),
  wanted: route('wanted1', z.tuple([number, tag])),
  askForMusic: route('ask-music1', nothing),
  getMusic: route('get-music1', nothing),

  uploadForm: route('upload1', z.tuple([optional(trackId)])),
  upload: route('upload-send1', z.tuple([optional(trackId), tag])),
  undoUpload: route('undo-upload1', z.tuple([changeId])),
  uploads: route('uploads1', z.tuple([z.enum(['all', 'own']), number, tag])),
  manageUpload: route('upload-ask1', z.tuple([changeId])),
  /** One upload, or all those of a job. */
  deleteUpload: route('upload-delete1', z.tuple([z.enum(['upload', 'job']), changeId])),
  putBackUpload: route('upload-back1', z.tuple([changeId])),

  filePlaylists: route('my-file1', z.tuple([changeId, number, tag])),
  /** Without a choice, the menu says which playlist. */
  importPlaylists: route('my-file-go1', z.tuple([changeId, optional(z.enum(['each', 'joined']))])),
  /** The interaction that imported them, and how many they are. */
  undoPlaylistImports: route('my-file-undo1', z.tuple([matching<InteractionId>(/^\d{1,19}$/), number])),

  import: route('import1', z.tuple([changeId])),
  history: route('history1', z.tuple([number, tag])),
  scan: route('scan1', nothing),
  confirmImport: route('confirm1', z.tuple([changeId])),
  cancelImport: route('cancel1', z.tuple([changeId])),
  undoImport: route('undo-import1', z.tuple([changeId])),
  undoHandEdit: route('undo-edit1', z.tuple([changeId])),
  editTrack: route('edit1', z.tuple([trackId, z.enum(['main', 'album', 'more'])])),
  /** The tag is new for each opening, since a phone shows the values that it first saw for a form's id. */
  saveTrack: route('save2', z.tuple([trackId, tag])),
  saveUntaggedTrack: route('save1', z.tuple([trackId])),
  dropCurators: route('curators1', nothing),

  deleteAccount: route('erase1', z.tuple([member])),
  /** Answers no to any question about deleting. */
  keep: route('keep1', nothing),
  allCommands: route('commands1', nothing),
  privacy: route('privacy1', nothing),
  privacyRest: route('privacy-rest1', nothing),
};

/** The tag of a button that opens a list from elsewhere, in a new message. */
export const OPEN = 'open';
