import type { CommandGroup, ComponentHandler, MessageCommand } from '../discord/interactions/handlers.ts';
import { routes } from '../views/shared/routes.ts';
import { about } from './about.ts';
import { accountDelete } from './account/delete.ts';
import { accountExport } from './account/export.ts';
import { accountShow } from './account/show.ts';
import { addToPlaylist } from './add-to-playlist.ts';
import { albums } from './albums.ts';
import { artists } from './artists.ts';
import { catalogAdd } from './catalog/add.ts';
import { catalogCancel } from './catalog/cancel.ts';
import { catalogClear } from './catalog/clear.ts';
import { catalogCurators } from './catalog/curators.ts';
import { catalogEdit } from './catalog/edit.ts';
import { catalogExport } from './catalog/export.ts';
import { catalogHistory } from './catalog/history.ts';
import { catalogImport } from './catalog/import.ts';
import { catalogRemove } from './catalog/remove.ts';
import { catalogScan } from './catalog/scan.ts';
import { catalogStatus } from './catalog/status.ts';
import { catalogUndo } from './catalog/undo.ts';
import { catalogUploads } from './catalog/uploads.ts';
import { catalogWanted } from './catalog/wanted.ts';
import { genres } from './genres.ts';
import { helpCommand } from './help.ts';
import { runPicked } from './lookup/ambiguous.ts';
import { pause } from './pause.ts';
import { play } from './play.ts';
import { playerBack } from './player/back.ts';
import { playerLoop } from './player/loop.ts';
import { playerSeek } from './player/seek.ts';
import { playerVolume } from './player/volume.ts';
import { playlistAdd } from './playlist/add.ts';
import { playlistCopy } from './playlist/copy.ts';
import { playlistCreate } from './playlist/create.ts';
import { playlistDedupe } from './playlist/dedupe.ts';
import { playlistDelete } from './playlist/delete.ts';
import { playlistExport } from './playlist/export.ts';
import { playlistFill } from './playlist/fill.ts';
import { playlistImport } from './playlist/import.ts';
import { playlistInvite } from './playlist/invite.ts';
import { playlistList } from './playlist/list.ts';
import { playlistMove } from './playlist/move.ts';
import { playlistRemove } from './playlist/remove.ts';
import { playlistRename } from './playlist/rename.ts';
import { playlistShare } from './playlist/share.ts';
import { playlistShow } from './playlist/show.ts';
import { playlistSort } from './playlist/sort.ts';
import { playlistUndo } from './playlist/undo.ts';
import { playlistUninvite } from './playlist/uninvite.ts';
import { queueClear } from './queue/clear.ts';
import { queueMove } from './queue/move.ts';
import { queueRemove } from './queue/remove.ts';
import { queueSave } from './queue/save.ts';
import { queueShow } from './queue/show.ts';
import { queueShuffle } from './queue/shuffle.ts';
import { radioAdd } from './radio/add.ts';
import { radioList } from './radio/list.ts';
import { radioPlay } from './radio/play.ts';
import { radioRemove } from './radio/remove.ts';
import { register } from './register.ts';
import { resume } from './resume.ts';
import { addAllComponents } from './shared/add-all.ts';
import type { Context } from './shared/context.ts';
import { type BotCommand, component } from './shared/define.ts';
import { missingComponents } from './shared/missing.ts';
import { nameLinkComponents } from './shared/name-link.ts';
import { skip } from './skip.ts';
import { star } from './star.ts';
import { stats } from './stats.ts';
import { stop } from './stop.ts';
import { tracksAlbum } from './tracks/album.ts';
import { tracksArtist } from './tracks/artist.ts';
import { tracksGenre } from './tracks/genre.ts';
import { tracksHot } from './tracks/hot.ts';
import { tracksInfo } from './tracks/info.ts';
import { tracksSearch } from './tracks/search.ts';
import { upload } from './upload.ts';
import { uploadToCatalog } from './upload-to-catalog.ts';

type Group = Omit<CommandGroup<Context>, 'commands'> & { commands: BotCommand[] };

const alone = (command: BotCommand, { worksInDms = false } = {}): Group => ({
  name: command.name,
  summary: command.summary,
  worksInDms,
  commands: [command],
});

/** The one list from which Discord's definitions, the router, /help and the manual are made. */
export const groups: Group[] = [
  {
    name: 'playlist',
    summary: 'Build playlists, alone or together',
    worksInDms: true,
    commands: [
      playlistAdd,
      playlistCreate,
      playlistList,
      playlistShow,
      playlistFill,
      playlistRemove,
      playlistMove,
      playlistSort,
      playlistDedupe,
      playlistRename,
      playlistCopy,
      playlistDelete,
      playlistUndo,
      playlistShare,
      playlistInvite,
      playlistUninvite,
      playlistImport,
      playlistExport,
    ],
  },
  alone(play),
  alone(pause),
  alone(resume),
  alone(skip),
  alone(stop),
  {
    name: 'queue',
    summary: 'See and change what plays next',
    worksInDms: false,
    commands: [queueShow, queueShuffle, queueClear, queueRemove, queueMove, queueSave],
  },
  {
    name: 'player',
    summary: 'Seek, go back, loop and set the volume',
    worksInDms: false,
    commands: [playerSeek, playerBack, playerLoop, playerVolume],
  },
  {
    name: 'radio',
    summary: "Hear this server's radio stations",
    worksInDms: false,
    commands: [radioList, radioPlay, radioAdd, radioRemove],
  },
  alone(upload),
  {
    name: 'tracks',
    summary: 'Find tracks in the catalogue',
    worksInDms: false,
    commands: [tracksSearch, tracksGenre, tracksArtist, tracksAlbum, tracksInfo, tracksHot],
  },
  alone(artists),
  alone(albums),
  alone(genres),
  alone(star),
  {
    name: 'catalog',
    summary: "Manage this server's catalogue",
    worksInDms: false,
    forManagers: true,
    commands: [
      catalogImport,
      catalogScan,
      catalogStatus,
      catalogCancel,
      catalogHistory,
      catalogUndo,
      catalogExport,
      catalogClear,
      catalogCurators,
      catalogAdd,
      catalogEdit,
      catalogRemove,
      catalogUploads,
      catalogWanted,
    ],
  },
  alone(register, { worksInDms: true }),
  {
    name: 'account',
    summary: 'See, download or erase your data',
    worksInDms: true,
    commands: [accountShow, accountExport, accountDelete],
  },
  alone(stats),
  alone(
    helpCommand(() => groups),
    { worksInDms: true },
  ),
  alone(about, { worksInDms: true }),
];

export const commands = groups.flatMap((group) => group.commands);

export const components: ComponentHandler<Context>[] = [
  ...commands.flatMap((command) => command.components),
  ...addAllComponents,
  ...nameLinkComponents,
  ...missingComponents,
  component(routes.pick, (state, context) => runPicked(commands, state, context)),
];

export const messageCommands: MessageCommand<Context>[] = [addToPlaylist, uploadToCatalog];
