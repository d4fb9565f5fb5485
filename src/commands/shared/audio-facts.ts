import type { Track } from '../../music/tracks/track.ts';
import { hasAudio, playableOf } from '../../player/resolve.ts';
import type { Page } from '../../support/paging.ts';
import { TIMED_OUT, withTimeout } from '../../support/time.ts';
import { type AudioFacts, coverFile } from '../../views/catalog/cover.ts';
import type { Context } from './context.ts';

/** A disk may be asleep or gone. After this long, the catalogue's word is taken for what has audio. */
const ASK_LIBRARY_WITHIN_MS = 2000;

/** `isPartial` is for one page of several, whose other pages may have audio though this one has none. */
export async function audioFacts(
  context: Context,
  tracks: Track[],
  { isPartial = false, withCover = true } = {},
): Promise<AudioFacts> {
  const { library } = context;
  if (!library.isOpen) return { mayPlay: false, cover: null };
  const playable = await withTimeout(ASK_LIBRARY_WITHIN_MS, playableOf(context, tracks));
  if (playable === TIMED_OUT)
    return { mayPlay: isPartial || tracks.some((track) => hasAudio(context, track)), cover: null };
  const [first] = playable.filter((each) => each !== null);
  const needsCover = withCover && first && !tracks.some(({ cover }) => cover);
  return {
    mayPlay: isPartial || first !== undefined,
    cover: needsCover ? await coverFile(library, first.audio) : null,
  };
}

export const audioFactsOfPage = (context: Context, page: Page<Track>, { withCover = false } = {}) =>
  audioFacts(context, page.items, { isPartial: page.total > page.items.length, withCover });
