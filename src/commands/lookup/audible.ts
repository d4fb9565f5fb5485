import type { AlbumId, CatalogId, TrackId } from '../../music/ids.ts';
import { hasAudio } from '../../player/resolve.ts';
import type { PlayKind } from '../../views/shared/routes.ts';
import type { Context } from '../shared/context.ts';

/** Of a longer list, the rest may still have audio. */
const TRACKS_LOOKED_AT = 20;

interface Named {
  kind: PlayKind;
  id: string;
  name: string;
}

async function firstTracks({ store: { tracks } }: Context, catalogId: CatalogId, { kind, id, name }: Named) {
  if (kind === 'track') return [...(await tracks.byIds(catalogId, [id as TrackId])).values()];
  if (kind === 'album') return tracks.ofAlbum(catalogId, id as AlbumId);
  const pages =
    kind === 'artist'
      ? tracks.ofArtist(catalogId, name, TRACKS_LOOKED_AT)
      : tracks.ofGenre(catalogId, name, TRACKS_LOOKED_AT);
  for await (const page of pages) return page;
  return [];
}

/** Puts first what has audio, and leaves out what has none, unless nothing has any. A playlist counts as having it. */
export async function preferAudible<T extends Named>(
  context: Context,
  catalogId: CatalogId | undefined,
  candidates: T[],
): Promise<T[]> {
  if (!catalogId || candidates.length < 2) return candidates;
  const verdicts = await Promise.all(
    candidates.map(async (candidate) => {
      if (candidate.kind === 'playlist') return 'audible';
      const tracks = await firstTracks(context, catalogId, candidate);
      if (tracks.some((track) => hasAudio(context, track))) return 'audible';
      return candidate.kind !== 'album' && tracks.length === TRACKS_LOOKED_AT ? 'unknown' : 'silent';
    }),
  );
  const those = (verdict: string) => candidates.filter((_, at) => verdicts[at] === verdict);
  return verdicts.includes('audible') ? [...those('audible'), ...those('unknown')] : candidates;
}
