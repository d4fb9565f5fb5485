import { csvFile } from './catalog.ts';

/** Makes a playlist of these rows from a file, and returns what is stored of it. */
export async function importPlaylist({ store }, member, name, rows) {
  await member.run('playlist import', { file: csvFile(rows), name });
  return (await store.playlists.ownedBy(member.id)).find((playlist) => playlist.name === name);
}

export const deleteAccount = async (member) =>
  (await member.run('account delete')).click('Delete everything');
