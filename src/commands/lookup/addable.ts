import { requirePlaylist } from '../../actions/playlists/access.ts';
import { requireEntry } from '../../actions/playlists/entries.ts';
import { type Choice, MAX_CHOICE_LENGTH } from '../../discord/interactions/handlers.ts';
import { MAX_OPTIONS } from '../../discord/replies/message.ts';
import { parseTrackId } from '../../music/ids.ts';
import { parseOwnTrack } from '../../music/links/own-track.ts';
import { characterCount, tidy } from '../../music/names.ts';
import type { Track } from '../../music/tracks/track.ts';
import type { SearchResult, TrackHit } from '../../search/catalog-search.ts';
import { searchList } from '../../search/matching/list-search.ts';
import { Refusal } from '../../support/errors.ts';
import type { Offer } from '../../views/shared/offers.ts';
import { entryId, playlistId } from '../../views/shared/routes.ts';
import { type Context, findCatalog } from '../shared/context.ts';
import { AmbiguousOption, questionFor } from './ambiguous.ts';
import { asChoices } from './choices.ts';
import { type Addable, namesakesOf, resolveLink } from './link.ts';
import { requireTrack, suggestTracks, trackSearch } from './track.ts';
import { areNamesakes, mayBeLabel, trackOffers, tracksMeantBy } from './track-labels.ts';

/** Begins the value of the choice that takes a text as it was typed. */
const AS_TYPED = 'own:';
/** That choice comes back as its value, or as its label. */
const AS_TYPED_MARK = /^(?:own:|As typed: )/;
/** The value of a choice that copies an entry of a playlist. */
const ENTRY = /^entry:([\w-]{36}):([\w-]{36})$/;
const MAX_OWN_ENTRIES_READ = 5000;
const WAYS_TO_ADD = 'You can also paste a link, or type it as Artist - Title.';

const asTyped = (typed: string): Offer => ({
  label: `As typed: ${typed}`,
  value: AS_TYPED + typed,
  action: 'Add as typed',
});

/** The tracks that can be added by name, and the value that picks each. */
interface Source {
  search(words: string, limit: number): SearchResult<TrackHit>;
  valueFor(trackId: string): string;
}

/** Where there is no catalogue, the tracks already in the member's playlists stand in for one. */
async function ownEntries({ store, caller }: Context): Promise<Source> {
  const tracks: Track[] = [];
  const values = new Map<string, string>();
  let read = 0;
  for (const playlist of (await store.playlists.ownedBy(caller.userId)).reverse()) {
    if (read >= MAX_OWN_ENTRIES_READ) break;
    const entries = await store.entries.listed(playlist);
    read += entries.length;
    for (const { id, track } of entries.toReversed()) {
      if (values.has(track.id)) continue;
      tracks.push(track);
      values.set(track.id, `entry:${playlist.id}:${id}`);
    }
  }
  return {
    search: (words, limit) => searchList(tracks, words, (track) => track, limit),
    valueFor: (trackId) => values.get(trackId) ?? trackId,
  };
}

async function suggestOwnEntries(typed: string, context: Context): Promise<Choice[]> {
  const { search, valueFor } = await ownEntries(context);
  const choices = asChoices(trackOffers(search(typed, MAX_OPTIONS)));
  return choices.map(({ name, value }) => ({ name, value: valueFor(value) }));
}

export async function suggestAddable(typed: string, context: Context): Promise<Choice[]> {
  const own = parseOwnTrack(typed);
  const offer = asTyped(tidy(typed));
  // Cut short, it would be added so if it came back as its name.
  const extra = own && offer.label.length <= MAX_CHOICE_LENGTH ? asChoices([offer]) : [];
  const inCatalog = await suggestTracks(typed, context);
  // Picking "As typed" would spare a link the search for its name.
  if (own?.musicFile) return inCatalog;
  const choices =
    inCatalog.length > 0 || (await findCatalog(context))
      ? inCatalog
      : await suggestOwnEntries(typed, context);
  return [...choices.slice(0, MAX_OPTIONS - extra.length), ...extra];
}

export function checkedOwnTrack({ settings }: Context, track: Track): Track {
  if ([track.artist, track.title].every((name) => characterCount(name) <= settings.MAX_FIELD_LENGTH))
    return track;
  throw new Refusal(
    `An artist or title can have at most ${settings.MAX_FIELD_LENGTH} characters. Shorten it and try again.`,
  );
}

/** Whether all that match by their names are one song, on several albums. */
function isOneSong({ hits, byName = hits.length, more, quality }: SearchResult<TrackHit>): boolean {
  const [first, ...others] = hits.slice(0, byName);
  const hasMoreByName = more && byName >= hits.length;
  return !!first && quality !== 'near' && !hasMoreByName && others.every((hit) => areNamesakes(hit, first));
}

async function findAddable(context: Context, typed: string): Promise<SearchResult<Offer>> {
  const catalog = await findCatalog(context);
  const { search, valueFor }: Source = catalog
    ? { search: await trackSearch(context, catalog), valueFor: (trackId) => trackId }
    : await ownEntries(context);
  const found = tracksMeantBy(typed, search);
  const hits = trackOffers(found).map((offer) => ({ ...offer, value: valueFor(offer.value) }));
  // For a playlist, the album is not worth a question, unless one was picked.
  const clear = found.clear ?? (!mayBeLabel(typed) && isOneSong(found) ? found.hits[0] : null);
  return { ...found, hits, clear: (clear && hits[found.hits.indexOf(clear)]) ?? null };
}

/** Null unless the text is the value of a suggested track or entry. */
async function resolvePicked(context: Context, value: string): Promise<Addable | null> {
  const trackId = parseTrackId(value);
  if (trackId) return { track: await requireTrack(context, trackId), isInCatalog: true };

  const [, playlistText, entryText] = ENTRY.exec(value) ?? [];
  const [inPlaylist, entry] = [playlistId.safeParse(playlistText).data, entryId.safeParse(entryText).data];
  if (!inPlaylist || !entry) return null;
  const playlist = await requirePlaylist(context.store, context.caller, inPlaylist, 'view');
  return { track: (await requireEntry(context, playlist, entry)).track, isInCatalog: false };
}

/** Asks where the link has only a title, and the catalogue has tracks of that title. */
async function resolvePasted(context: Context, typed: string, own: Track): Promise<Addable> {
  const catalog = await findCatalog(context);
  const linked = await resolveLink(context, catalog, checkedOwnTrack(context, own));
  const hits = AS_TYPED_MARK.test(typed) ? [] : await namesakesOf(context, catalog, linked);
  if (hits.length === 0) return linked;
  const question = `That link is called “${linked.track.title}”, and its service names no artist. Is it one of these?`;
  const asLink = { label: 'None of these', value: AS_TYPED + typed, action: 'Add the link' };
  throw new AmbiguousOption('track', question, [...trackOffers({ hits }), asLink]);
}

/** What `/playlist add` was given: a catalogue's track, an entry, a link, or "Artist - Title". */
export async function resolveAddable(context: Context, typed: string): Promise<Addable> {
  const picked = await resolvePicked(context, typed);
  if (picked) return picked;

  const own = parseOwnTrack(typed.replace(AS_TYPED_MARK, ''));
  if (own?.musicFile) return resolvePasted(context, typed, own);
  if (own && AS_TYPED_MARK.test(typed)) return { track: checkedOwnTrack(context, own), isInCatalog: false };

  const found = await findAddable(context, typed);
  // A name that differs by a letter from the catalogue's may well be another song.
  if (found.clear && (found.quality === 'match' || !own)) return resolveAddable(context, found.clear.value);
  if (found.hits.length > 0) {
    throw new AmbiguousOption(
      'track',
      `${questionFor('track', typed, found)}${own || found.quality === 'match' ? '' : ` ${WAYS_TO_ADD}`}`,
      [...found.hits, ...(own ? [asTyped(typed)] : [])],
    );
  }
  if (own) return { track: checkedOwnTrack(context, own), isInCatalog: false };
  throw new Refusal(`No track matches “${typed}”. ${WAYS_TO_ADD}`);
}
