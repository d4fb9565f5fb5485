import type { ColumnChoice, FileLayout } from '../../files/layout.ts';
import { type ChangeId, type InteractionId, type UserId, uuidOfText } from '../../music/ids.ts';
import { DAY_SECONDS } from '../../support/time.ts';
import type { BlobKey, Blobs } from '../cassandra/blobs.ts';
import { NOTHING_TO_END } from '../ends.ts';

/** A command that waits for the member to pick one of several values for an option. */
export interface CommandDraft {
  command: string;
  options: Record<string, unknown>;
  option: string;
  values: string[];
}

export interface PlaylistOffer {
  name: string;
  /** Null where there are more than one playlist may hold. */
  tracks: number | null;
}

/** A playlist file that waits for the member to choose its columns or among its playlists, or to correct its import. */
export interface FileDraft {
  fileName: string;
  playlistName: string | null;
  outline: FileLayout;
  choice?: { columns: ColumnChoice; playlists: PlaylistOffer[]; fitsInOne: boolean };
  /** The draft that holds the file's bytes, where that is an earlier one. */
  bytesId?: ChangeId;
  /** What an import of it made. `which` is what the member chose of several playlists. */
  imported?: { interactionId: InteractionId; count: number; columns: ColumnChoice; which: string | null };
}

/** The hash keeps a draft from other members without naming its own. */
const keyOf = (userId: UserId, id: ChangeId, kind: string): BlobKey => ({
  owner: uuidOfText(`${userId} ${id}`) as ChangeId,
  kind: `draft ${kind}`,
});

/** Holds for a day what is too long for a button's id. */
export class Drafts {
  /** A draft cannot be found from its member, and expires. */
  readonly ends = NOTHING_TO_END;

  readonly #blobs: Blobs;

  constructor(blobs: Blobs) {
    this.#blobs = blobs;
  }

  saveCommand(userId: UserId, id: ChangeId, draft: CommandDraft): Promise<void> {
    return this.#blobs.saveJson(keyOf(userId, id, 'command'), draft, DAY_SECONDS);
  }

  command(userId: UserId, id: ChangeId): Promise<CommandDraft | null> {
    return this.#blobs.readJson(keyOf(userId, id, 'command'));
  }

  async saveBytes(userId: UserId, id: ChangeId, bytes: Buffer): Promise<void> {
    await this.#blobs.save(keyOf(userId, id, 'bytes'), [bytes], DAY_SECONDS);
  }

  saveFile(userId: UserId, id: ChangeId, draft: FileDraft): Promise<void> {
    return this.#blobs.saveJson(keyOf(userId, id, 'file'), draft, DAY_SECONDS);
  }

  file(userId: UserId, id: ChangeId): Promise<FileDraft | null> {
    return this.#blobs.readJson(keyOf(userId, id, 'file'));
  }

  bytes(userId: UserId, id: ChangeId): Promise<Buffer | null> {
    return this.#blobs.read(keyOf(userId, id, 'bytes'));
  }
}
