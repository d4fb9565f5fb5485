import type { ChangeId, EntryId, PlaylistId } from '../ids.ts';
import type { Entry, Playlist } from './playlist.ts';

export const UNDO_DAYS = 7;
export const UNDO_DEPTH = 20;

export type PlaylistChangeKind =
  | 'create'
  | 'add'
  | 'add-all'
  | 'fill'
  | 'name'
  | 'remove'
  | 'move'
  | 'rename'
  | 'sort'
  | 'dedupe'
  | 'copy'
  | 'import'
  | 'delete'
  | 'share'
  | 'invite'
  | 'uninvite'
  | 'undo';

interface Move {
  id: EntryId;
  from: string;
  to: string;
}

/** What a command resolved to. Writing it twice changes nothing more, and it is all that undo needs. */
export interface PlaylistChange {
  id: ChangeId;
  kind: PlaylistChangeKind;
  /** The time of its writes, in microseconds. */
  at: number;
  playlistId: PlaylistId;
  /** The playlist's row, where the change writes it. Null stands for absent. */
  row?: { before: Playlist | null; after: Playlist | null };
  added: Entry[];
  removed: Entry[];
  moved: Move[];
  undoes?: { id: ChangeId; kind: PlaylistChangeKind };
}

export type PlaylistSteps = Partial<Pick<PlaylistChange, 'row' | 'added' | 'removed' | 'moved' | 'undoes'>>;
