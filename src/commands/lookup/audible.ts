import type { FilledCatalog } from '../../music/catalog.ts';
import type { AlbumId, CatalogId, TrackId } from '../../music/ids.ts';
import { hasAudio } from '../../player/resolve.ts';
import type { Offer } from '../../views/shared/offers.ts';
import type { PlayKind } from '../../views/shared/routes.ts';
import { mayHaveAudio } from '../shared/audio-facts.ts';
import type { Context } from '../shared/context.ts';

/** Of a longer list, the rest may still have audio. */
const TRACKS_LOOKED_AT = 20;

interface Named extends Offer {
  kind: PlayKind;
  id: string;
  name: string;
}

export async function firstPage<T>(pages: AsyncIterable<T[]>): Promise<T[]> {
  for await (const page of pages) return page;
  return [];
}

async function firstTracks({ store: { tracks } }: Context, catalogId: CatalogId, { kind, id, name }: Named) {
  if (kind === 'track') return [...(await tracks.byIds(catalogId, [id as TrackId])).values()];
  if (kind === 'album') return tracks.ofAlbum(catalogId, id as AlbumId);
  return firstPage(tracks[kind === 'artist' ? 'ofArtist' : 'ofGenre'](catalogId, name, TRACKS_LOOKED_AT));
}

/** Undefined where that would take long to tell, as for a playlist. */
async function isPlayable(context: Context, catalogId: CatalogId | undefined, named: Named) {
  if (named.kind === 'station') return true;
  if (named.kind === 'playlist' || !catalogId) return undefined;
  const tracks = await firstTracks(context, catalogId, named);
  if (tracks.some((track) => hasAudio(context, track))) return true;
  return named.kind !== 'album' && tracks.length === TRACKS_LOOKED_AT ? undefined : false;
}

export const withPlayability = <T extends Named>(context: Context, catalog: FilledCatalog | null, all: T[]) =>
  Promise.all(
    all.map(
      async (named): Promise<T> => ({
        ...named,
        isPlayable: await isPlayable(context, catalog?.catalogId, named),
      }),
    ),
  );

/** Marks those that can be played, among offers whose values are the ids of the catalogue's tracks. */
export async function markedTracks(
  context: Context,
  catalog: FilledCatalog,
  offers: Offer[],
): Promise<Offer[]> {
  if (!(await mayHaveAudio(context, catalog))) return offers;
  const named = offers.map((offer) => ({ ...offer, kind: 'track' as const, id: offer.value, name: '' }));
  return withPlayability(context, catalog, named);
}
