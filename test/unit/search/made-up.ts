import { uuidOfText } from '../../../src/music/ids.ts';
import { withAllFields } from '../../../src/music/tracks/track.ts';
import { buildIndex } from '../../../src/search/index/builder.ts';
import { TrackIndex } from '../../../src/search/index/track-index.ts';
import { searchList } from '../../../src/search/matching/list-search.ts';

export const track = (title, artist = 'Somebody', rest = {}) =>
  withAllFields({ id: uuidOfText(JSON.stringify([title, artist, rest])), title, artist, ...rest });

export const names = (found) => found.hits.map((hit) => hit.name);

export const times = (count, make) => Array.from({ length: count }, (_, at) => make(at + 1));

export const titles = (found) => found.hits.map((hit) => hit.title);

/** `put` adds tracks to the index as edits. */
export async function indexOf(tracks) {
  const index = new TrackIndex(await buildIndex([tracks], 1, new AbortController().signal));
  return Object.assign(index, {
    put: (added) => index.apply(added.map((after) => ({ before: null, after }))),
  });
}

/** The ways to search tracks, each as a function from tracks to a function of the query. */
export const searchers = {
  'an index': async (tracks) => {
    const index = await indexOf(tracks);
    return (query) => index.tracks(query, { limit: 25 });
  },
  'the edits of an index': async (tracks) => {
    const index = await indexOf([]);
    await index.put(tracks);
    return (query) => index.tracks(query, { limit: 25 });
  },
  'a list': async (tracks) => (query) => searchList(tracks, query, (item) => item, 25),
};
