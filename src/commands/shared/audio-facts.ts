// What lists and cards show of a server's audio.
import type { FilledCatalog } from '../../music/catalog.ts';
import type { TrackId } from '../../music/ids.ts';
import type { PlayableTrack } from '../../music/queue.ts';
import type { Track } from '../../music/tracks/track.ts';
import { hasAudio, playableOf, resolveSongs } from '../../player/resolve.ts';
import type { Page } from '../../support/paging.ts';
import { TIMED_OUT, withTimeout } from '../../support/time.ts';
import { type AudioFacts, coverFile } from '../../views/catalog/cover.ts';
import { type Context, findCatalog, requireGuild } from './context.ts';

/** A disk may be asleep or gone. After this long, the catalogue's word is taken for what has audio. */
const ASK_LIBRARY_WITHIN_MS = 2000;

export const audibleSample = async (context: Context, catalog: FilledCatalog | null): Promise<Track[]> =>
  catalog ? context.audibleSamples.of(context, requireGuild(context), catalog) : [];

/** Where it is false, the work of looking for audio is spared. */
export const mayHaveAudio = async (context: Context, catalog: FilledCatalog | null): Promise<boolean> =>
  context.library.collections.length > 0 || (await audibleSample(context, catalog)).length > 0;

export const playableIds = (tracks: Track[], found: (PlayableTrack | null)[]): Set<TrackId> =>
  new Set(tracks.filter((_, at) => found[at]).map(({ id }) => id));

export async function audioFacts(
  context: Context,
  tracks: Track[],
  { withCover = false } = {},
): Promise<AudioFacts> {
  const found = await withTimeout(ASK_LIBRARY_WITHIN_MS, playableOf(context, tracks));
  if (found === TIMED_OUT) {
    const playable = new Set(tracks.filter((track) => hasAudio(context, track)).map(({ id }) => id));
    return { playable, mayPlay: playable.size > 0, cover: null };
  }
  const first = found.find((each) => each !== null);
  const needsCover = withCover && first && !tracks.some(({ cover }) => cover);
  return {
    playable: playableIds(tracks, found),
    mayPlay: first !== undefined,
    cover: needsCover ? await coverFile(context.library, first.audio) : null,
  };
}

interface PagedList {
  catalog: FilledCatalog;
  page: Page<Track>;
  /** The list's tracks, or as many of the first as one read gives. */
  readAll(): Promise<Track[]>;
}

/** For one page of a list, whose other pages may have audio though this one has none. */
export async function audioFactsOfList(
  context: Context,
  { catalog, page, readAll }: PagedList,
  withCover = false,
) {
  const facts = await audioFacts(context, page.items, { withCover });
  if (facts.mayPlay || page.total === page.items.length || !(await mayHaveAudio(context, catalog)))
    return facts;
  const tracks = await readAll();
  return {
    ...facts,
    mayPlay: tracks.length < page.total || tracks.some((track) => hasAudio(context, track)),
  };
}

/** The ids of those of a playlist's tracks that would be heard, as themselves or as the same song. */
export async function playableEntries(context: Context, tracks: Track[]): Promise<Set<TrackId>> {
  const catalog = await findCatalog(context);
  if (!(await mayHaveAudio(context, catalog))) return new Set();
  const found = await withTimeout(
    ASK_LIBRARY_WITHIN_MS,
    resolveSongs(context, catalog?.catalogId ?? null, tracks),
  );
  return playableIds(tracks, found === TIMED_OUT ? [] : found);
}
