import type { Choice } from '../../discord/interactions/handlers.ts';
import { MAX_OPTIONS } from '../../discord/replies/message.ts';
import type { FilledCatalog } from '../../music/catalog.ts';
import type { AlbumId } from '../../music/ids.ts';
import type { Album, AlbumListing } from '../../music/tracks/album.ts';
import { Refusal } from '../../support/errors.ts';
import { albumLabel } from '../../views/catalog/albums.ts';
import type { Offer } from '../../views/shared/offers.ts';
import { albumId } from '../../views/shared/routes.ts';
import { type Context, findCatalog } from '../shared/context.ts';
import { MAX_OFFERS, pickOne } from './ambiguous.ts';
import { asChoices, isNameOf, MAX_CANDIDATES, withoutTag } from './choices.ts';
import { indexIfReady, wholeIndex } from './search-index.ts';

const offerOf = (album: Album): Offer => ({ label: albumLabel(album), value: album.id });

export async function suggestAlbums(typed: string, context: Context): Promise<Choice[]> {
  const catalog = await findCatalog(context);
  if (!catalog) return [];
  return asChoices((await indexIfReady(context, catalog)).albums(typed, MAX_OPTIONS).hits.map(offerOf));
}

export async function requireAlbum(
  { store }: Context,
  { catalogId }: FilledCatalog,
  id: AlbumId,
): Promise<AlbumListing> {
  const album = await store.albums.byId(catalogId, id);
  if (album) return album;
  throw new Refusal('That album is no longer in the catalogue. /albums lists those that are.');
}

/** The album that a picked choice or typed words mean. */
export async function resolveAlbum(
  context: Context,
  catalog: FilledCatalog,
  typed: string,
): Promise<AlbumListing> {
  const id = albumId.safeParse(typed).data;
  const picked = id && (await context.store.albums.byId(catalog.catalogId, id));
  if (picked) return picked;
  const index = await wholeIndex(context, catalog);
  const hit =
    index.albums(withoutTag(typed), MAX_CANDIDATES).hits.find((album) => isNameOf(offerOf(album), typed)) ??
    pickOne('album', typed, index.albums(typed, MAX_OFFERS), offerOf, '/albums lists them all.');
  return requireAlbum(context, catalog, hit.id);
}
