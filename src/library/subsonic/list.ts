import { z } from 'zod';
import { Refusal } from '../../support/errors.ts';
import type { LibraryPage } from '../source.ts';
import { ASK_HOST, SubsonicError } from './answers.ts';
import type { SubsonicClient } from './client.ts';
import { itemOf, type Song, songShape } from './song.ts';

const SONGS_PER_PAGE = 500;
const PAGE_TIMEOUT_MS = 60_000;
/** The API does not say how many songs there are, so progress is half-way at this many. */
const USUAL_SONGS = 5000;
const MISSING_PARAMETER = 10;

const pageShape = z.object({ searchResult3: z.object({ song: z.array(songShape).nullish() }).nullish() });

async function search(client: SubsonicClient, query: string, offset: number): Promise<Song[]> {
  const params = {
    query,
    artistCount: '0',
    albumCount: '0',
    songCount: `${SONGS_PER_PAGE}`,
    songOffset: `${offset}`,
  };
  return (await client.ask('search3', params, pageShape, PAGE_TIMEOUT_MS)).searchResult3?.song ?? [];
}

/** Some servers give everything for an empty query, and others for a pair of quotes. */
async function firstPage(client: SubsonicClient): Promise<{ query: string; songs: Song[] }> {
  const songs = await search(client, '', 0).catch((error: unknown) => {
    if (error instanceof SubsonicError && error.code === MISSING_PARAMETER) return [];
    throw error;
  });
  if (songs.length > 0) return { query: '', songs };
  const quoted = await search(client, '""', 0);
  if (quoted.length > 0) return { query: '""', songs: quoted };
  throw new Refusal(
    `The Subsonic server holds no music, or finds nothing for an empty search, as servers from before OpenSubsonic do. ${ASK_HOST} that it has music and is up to date, or name its folder in MUSIC_DIR.`,
  );
}

/** Goes on until a page is empty, since a server may send fewer than it was asked for. */
export async function* listSongs(
  client: SubsonicClient,
  onFound: (count: number) => void,
): AsyncIterable<LibraryPage> {
  const seen = new Set<string>();
  let { query, songs } = await firstPage(client);
  for (let offset = songs.length; songs.length > 0; offset += songs.length) {
    const fresh = songs.filter(({ id }) => !seen.has(id) && seen.add(id));
    if (fresh.length === 0)
      throw new Refusal(
        `The Subsonic server sent the same songs twice. ${ASK_HOST} that it has finished its own scan, and is up to date.`,
      );
    onFound(seen.size);
    yield {
      items: fresh.filter(({ isVideo }) => !isVideo).map(itemOf),
      fraction: offset / (offset + USUAL_SONGS),
    };
    songs = await search(client, query, offset);
  }
}
