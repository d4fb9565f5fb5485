import type { types } from 'cassandra-driver';
import { type EntryId, timeOf, type UserId } from '../../music/ids.ts';
import type { PlaylistChange } from '../../music/playlists/change.ts';
import { byPosition } from '../../music/playlists/order.ts';
import type { Entry, PlaylistKey, PlaylistSize } from '../../music/playlists/playlist.ts';
import { isUnknown, TRACK_FIELDS } from '../../music/tracks/track-fields.ts';
import { mapYielding } from '../../support/pace.ts';
import { writeInBatches } from '../cassandra/batch-writer.ts';
import type { Database } from '../cassandra/database.ts';
import { statement } from '../cassandra/statement.ts';
import { type DetailsRow, trackFromRow } from '../catalog/track-rows.ts';
import { type Ends, type Member, referencesOf, withoutAudio } from '../ends.ts';
import { EntryCache } from './entry-cache.ts';
import type { Playlists } from './playlists.ts';
import { PlaylistStamps } from './stamps.ts';

const FROM = 'FROM playlist_tracks WHERE username = ? AND playlist_id = ?';
const ROW = 'WHERE username = ? AND playlist_id = ? AND sequence_no = ?';
const COLUMN_NAMES = [
  'sequence_no',
  'position',
  'added_by',
  'track_id',
  ...TRACK_FIELDS.map(({ column }) => column),
];
const COLUMNS = COLUMN_NAMES.join(', ');
const SELECT = `SELECT ${COLUMNS} ${FROM}`;
const SIZE = `SELECT count(track_id) AS "entries", count(track_length_in_seconds) AS timed,
  sum(cast(track_length_in_seconds AS bigint)) AS seconds ${FROM}`;
const INSERT = `INSERT INTO playlist_tracks (username, playlist_id, ${COLUMNS}) VALUES (?, ?${', ?'.repeat(COLUMN_NAMES.length)})`;
const MOVE = `UPDATE playlist_tracks SET position = ? ${ROW}`;
const DELETE = `DELETE FROM playlist_tracks ${ROW}`;
const FORGET_ADDER = `DELETE added_by FROM playlist_tracks ${ROW}`;

export const WHOLE_PLAYLIST = 50_000;
/** The driver decodes a page without a break, and other members wait meanwhile. */
const ROWS_PER_READ = 2000;

type EntryRow = DetailsRow & {
  track_id: types.Uuid;
  sequence_no: types.TimeUuid;
  position: string;
  track_length_in_seconds: number | null;
  added_by: UserId | null;
};

/** A move that races a removal leaves a row with only a position, which is no entry. */
const isEntry = (row: EntryRow): boolean => row.track_id !== null;

const entryFromRow = (row: EntryRow): Entry => ({
  id: row.sequence_no.toString() as EntryId,
  position: row.position,
  addedBy: row.added_by,
  track: trackFromRow({ track_id: row.track_id, details: row }),
});

const sumOf = <Name extends string>(rows: Record<Name, types.Long>[], name: Name): number =>
  rows.reduce((sum, row) => sum + row[name].toNumber(), 0);

/** Values for `COLUMNS`. A null or an empty list would leave a tombstone; undefined leaves the cell unset. */
const entryValues = ({ id, position, addedBy, track }: Entry): unknown[] =>
  [id, position, addedBy, track.id, ...TRACK_FIELDS.map(({ name }) => track[name])].map((value) =>
    isUnknown(value) ? undefined : value,
  );

const exported = ({ id, track, addedBy }: Entry) => ({
  ...withoutAudio(track),
  addedBy,
  addedAt: timeOf(id),
});

/** The entries of playlists. Lists come back in the playlist's order. */
export class Entries {
  readonly ends: Ends = {
    // The entries of a member's own playlists go with those.
    eraseMember: async (erasure) => {
      const { userId } = erasure;
      for (const key of await this.#playlists.naming(erasure))
        if (key.owner !== userId) await erasure.withLockOf(key.owner, () => this.#forgetAdder(key, userId));
    },
    exportMember: (member) => ({
      playlists: this.#ownedBy(member),
      addedToOthersPlaylists: this.#addedToOthersBy(member),
    }),
    forgetGuild: null,
  };

  readonly #db: Database;
  readonly #cache: EntryCache;
  readonly #playlists: Playlists;

  constructor(db: Database, playlists: Playlists) {
    this.#db = db;
    this.#playlists = playlists;
    this.#cache = new EntryCache(this, new PlaylistStamps(db));
  }

  async all(playlist: PlaylistKey): Promise<Entry[]> {
    const rows = (await this.#read<EntryRow>(SELECT, playlist, ROWS_PER_READ)).filter(isEntry);
    return (await mapYielding(rows, entryFromRow)).sort(byPosition);
  }

  /** As `all`, for what members do often. A long playlist comes from memory. */
  listed(playlist: PlaylistKey): Promise<readonly Entry[]> {
    return this.#cache.entriesOf(playlist);
  }

  async byIds({ owner, id }: PlaylistKey, ids: EntryId[]): Promise<Entry[]> {
    if (ids.length === 0) return [];
    const rows = await this.#db.rows<EntryRow>(statement(`${SELECT} AND sequence_no IN ?`, owner, id, ids));
    return rows.filter(isEntry).map(entryFromRow).sort(byPosition);
  }

  async size(playlist: PlaylistKey): Promise<PlaylistSize> {
    const rows = await this.#read<Record<keyof PlaylistSize, types.Long>>(SIZE, playlist);
    return { entries: sumOf(rows, 'entries'), timed: sumOf(rows, 'timed'), seconds: sumOf(rows, 'seconds') };
  }

  /** Moves and removals go in one batch, so nobody sees half a sort. */
  async write(
    { owner, id }: PlaylistKey,
    change: Pick<PlaylistChange, 'added' | 'removed' | 'moved' | 'at'>,
  ): Promise<void> {
    const inserts = change.added.map((entry) => ({
      ...statement(INSERT, owner, id, ...entryValues(entry)),
      partition: id,
    }));
    const rest = [
      ...change.removed.map((entry) => statement(DELETE, owner, id, entry.id)),
      ...change.moved.map((move) => statement(MOVE, move.to, owner, id, move.id)),
    ];
    const ids = [...change.added, ...change.removed, ...change.moved].map((entry) => entry.id);
    if (ids.length === 0) return;
    await this.#cache.writing(id, ids, async () => {
      await writeInBatches(this.#db, inserts, change.at);
      if (rest.length > 0) await this.#db.unloggedBatch(rest, change.at);
    });
  }

  async *#ownedBy({ userId }: Member) {
    for (const playlist of await this.#playlists.ownedBy(userId))
      yield { ...playlist, entries: (await this.all(playlist)).map(exported) };
  }

  async *#addedToOthersBy(member: Member) {
    for (const id of referencesOf(member, 'playlist')) {
      const playlist = await this.#playlists.byId(id);
      if (!playlist || playlist.owner === member.userId) continue;
      const entries = (await this.all(playlist)).filter((entry) => entry.addedBy === member.userId);
      if (entries.length > 0) yield { playlistId: id, entries: entries.map(exported) };
    }
  }

  async #forgetAdder(playlist: PlaylistKey, userId: UserId): Promise<void> {
    const theirs = (await this.all(playlist)).filter((entry) => entry.addedBy === userId);
    if (theirs.length === 0) return;
    const ids = theirs.map((entry) => entry.id);
    await this.#cache.writing(playlist.id, ids, () =>
      this.#db.unloggedBatch(ids.map((id) => statement(FORGET_ADDER, playlist.owner, playlist.id, id))),
    );
  }

  #read<Row>(query: string, { owner, id }: PlaylistKey, fetchSize = WHOLE_PLAYLIST) {
    const select = statement(query, owner, id);
    return this.#db.partitions.read<Row>('playlist_tracks', select, { fetchSize });
  }
}
