import { isDeepStrictEqual } from 'node:util';
import type { types } from 'cassandra-driver';
import pMap from 'p-map';
import type { ChangeId, GuildId, PlaylistId, UserId } from '../../music/ids.ts';
import type { Playlist } from '../../music/playlists/playlist.ts';
import { statement } from '../cassandra/statement.ts';
import { PUT_STAR, UNSTAR } from '../catalog/stars.ts';
import { audiencesOf, MARK_DELETED, PUT_OWNER, UNSHARE } from '../playlists/playlists.ts';
import type { Store } from '../store.ts';

type PlaylistKeyRow = { username: UserId; playlist_id: types.TimeUuid };
type StarRow = { username: UserId; guild_id: GuildId; day: number; track_id: types.Uuid };

const STAR = 'stars WHERE guild_id = ? AND day = ? AND username = ? AND track_id = ?';
const TOGGLE = 'stars_by_member WHERE username = ? AND guild_id = ? AND track_id = ?';

/**
 * A backup beside a running bot reads a row and its copies at different moments. This brings the copies into
 * line with what they copy, and writes nothing where they agree.
 */
export async function repairRestored(store: Store): Promise<void> {
  await repairPlaylists(store);
  await repairMembers(store);
  await repairStars(store);
  await reopenImports(store);
}

async function forEachRow<Row>({ db }: Store, query: string, visit: (row: Row) => Promise<unknown>) {
  for await (const rows of db.pages<Row>(statement(query))) await pMap(rows, visit, { concurrency: 8 });
}

const exists = async ({ db }: Store, from: string, ...key: unknown[]): Promise<boolean> =>
  (await db.first(statement(`SELECT username FROM ${from}`, ...key))) !== null;

async function ensureTrace(store: Store, userId: UserId, id: PlaylistId): Promise<void> {
  if (
    !(await exists(
      store,
      "member_traces WHERE username = ? AND kind = 'playlist' AND reference = ?",
      userId,
      id,
    ))
  )
    await store.traces.leave(userId, { kind: 'playlist', reference: id });
}

async function isListedAsItIs({ playlists }: Store, playlist: Playlist): Promise<boolean> {
  const { id, name, ownerName } = playlist;
  for (const [audience, role] of audiencesOf(playlist)) {
    const copy = await playlists.sharedCopy(audience, id);
    if (!copy || !isDeepStrictEqual([copy.name, copy.ownerName, copy.role], [name, ownerName, role]))
      return false;
  }
  return true;
}

async function repairPlaylists(store: Store): Promise<void> {
  const { db, playlists, entries } = store;
  const keyOf = (row: PlaylistKeyRow) => ({
    owner: row.username,
    id: row.playlist_id.toString() as PlaylistId,
  });

  await forEachRow<PlaylistKeyRow>(store, 'SELECT username, playlist_id FROM playlists', async (row) => {
    const { owner, id } = keyOf(row);
    const playlist = (await playlists.byKey({ owner, id })) as Playlist;
    if (!(await playlists.ownerOf(id)) || !(await isListedAsItIs(store, playlist)))
      await playlists.save(null, playlist);
    for (const editor of playlist.editors) await ensureTrace(store, editor, id);
    if (!(await store.users.find(owner)) && !(await store.traces.isBeingErased(owner)))
      await store.users.register(owner, id as string as ChangeId);
  });

  await forEachRow<PlaylistKeyRow>(
    store,
    'SELECT DISTINCT username, playlist_id FROM playlist_tracks',
    async (row) => {
      const key = keyOf(row);
      const adders = new Set((await entries.all(key)).flatMap(({ addedBy }) => addedBy ?? []));
      for (const adder of adders) await ensureTrace(store, adder, key.id);
      if (await playlists.byKey(key)) return;
      // Without a row, they are a deleted playlist's, and the sweep decides whether undo still needs them.
      if (!(await playlists.ownerOf(key.id))) await db.write(statement(PUT_OWNER, key.id, key.owner));
      if (!(await exists(store, 'deleted_playlists WHERE playlist_id = ?', key.id)))
        await db.write(statement(MARK_DELETED, key.id, key.owner));
    },
  );

  for (const table of ['playlist_owners', 'deleted_playlists']) {
    await forEachRow<PlaylistKeyRow>(store, `SELECT username, playlist_id FROM ${table}`, (row) =>
      ensureTrace(store, row.username, keyOf(row).id),
    );
  }

  type SharedRow = PlaylistKeyRow & { audience: string };
  await forEachRow<SharedRow>(
    store,
    'SELECT audience, username, playlist_id FROM shared_playlists',
    async (row) => {
      if (!audiencesOf(await playlists.byKey(keyOf(row))).has(row.audience))
        await db.write(statement(UNSHARE, row.audience, row.playlist_id));
    },
  );
}

function repairMembers(store: Store): Promise<void> {
  type UserRow = { username: UserId; playlist_names: string[] | null };
  return forEachRow<UserRow>(store, 'SELECT username, playlist_names FROM users', async (user) => {
    const names = (await store.playlists.ownedBy(user.username)).map(({ name }) => name);
    if (isDeepStrictEqual(new Set(names), new Set(user.playlist_names))) return;
    await store.db.write(
      statement('UPDATE users SET playlist_names = ? WHERE username = ?', names, user.username),
    );
  });
}

async function repairStars(store: Store): Promise<void> {
  const { db } = store;
  const columns = 'username, guild_id, day, track_id';
  type ToggleRow = StarRow & { starred: boolean; ttl: number };
  await forEachRow<ToggleRow>(
    store,
    `SELECT ${columns}, starred, TTL(starred) AS ttl FROM stars_by_member`,
    async (row) => {
      const key = [row.guild_id, row.day, row.username, row.track_id];
      if (row.starred && !(await exists(store, STAR, ...key)))
        await db.write(statement(PUT_STAR, ...key, new Date(), Math.max(1, row.ttl)));
    },
  );
  await forEachRow<StarRow>(store, `SELECT ${columns} FROM stars`, async (row) => {
    const select = statement(`SELECT day, starred FROM ${TOGGLE}`, row.username, row.guild_id, row.track_id);
    const toggle = await db.first<ToggleRow>(select);
    if (!toggle?.starred || toggle.day !== row.day)
      await db.write(statement(UNSTAR, row.guild_id, row.day, row.username, row.track_id));
  });
}

async function reopenImports(store: Store): Promise<void> {
  const open = new Set((await store.jobs.allOpen()).map(({ id }) => id));
  await forEachRow<{ guild_id: GuildId }>(store, 'SELECT DISTINCT guild_id FROM imports', async (row) => {
    for (const job of await store.jobs.history(row.guild_id))
      if (!job.result && !open.has(job.id)) await store.jobs.create(job);
  });
}
