import { requirePlaylist } from '../../actions/playlists/access.ts';
import { ENTRY_GONE } from '../../actions/playlists/entries.ts';
import { type Choice, MAX_CHOICE_LENGTH } from '../../discord/handlers.ts';
import { MAX_OPTIONS } from '../../discord/message.ts';
import { parseTrackId } from '../../music/ids.ts';
import { characterCount, tidy } from '../../music/names.ts';
import { parseOwnTrack } from '../../music/own-track.ts';
import type { Track } from '../../music/track.ts';
import type { SearchResult, TrackHit } from '../../search/catalog-search.ts';
import { searchList } from '../../search/list-search.ts';
import { Refusal } from '../../support/errors.ts';
import type { Offer } from '../../views/offers.ts';
import { entryId, playlistId } from '../../views/routes.ts';
import { type Context, findCatalog } from '../shared/context.ts';
import { AmbiguousOption, questionFor } from './ambiguous.ts';
import { asChoices } from './choices.ts';
import { type Addable, namesakesOf, resolveLink } from './link.ts';
import { requireTrack, suggestTracks, trackSearch } from './track.ts';
import { areNamesakes, mayBeLabel, trackOffers, tracksMeantBy } from './track-labels.ts';

/** Choices that are not a catalogue's tracks: text to take as typed, and an entry to copy. */
const AS_TYPED = 'own:';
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

async function findAddable(context: Context, typed: string): Promise<SearchResult<Offer>> {
  const catalog = await findCatalog(context);
  const { search, valueFor }: Source = catalog
    ? { search: await trackSearch(context, catalog), valueFor: (trackId) => trackId }
    : await ownEntries(context);
  const found = tracksMeantBy(typed, search);
  const hits = trackOffers(found).map((offer) => ({ ...offer, value: valueFor(offer.value) }));
  // For a playlist, one song on several albums is not worth a question, unless one of them was picked.
  const byName = found.hits.slice(0, found.byName);
  const hasMoreByName = found.more && byName.length === found.hits.length;
  const isOneSong =
    !mayBeLabel(typed) &&
    found.quality !== 'near' &&
    !hasMoreByName &&
    byName.length > 0 &&
    byName.every((hit) => areNamesakes(hit, byName[0] ?? hit));
  return {
    ...found,
    hits,
    clear: hits[found.clear ? found.hits.indexOf(found.clear) : isOneSong ? 0 : -1] ?? null,
  };
}

/** What `/playlist add` was given: a catalogue's track, an entry, a link, or "Artist - Title". */
export async function resolveAddable(context: Context, typed: string): Promise<Addable> {
  const picked = parseTrackId(typed);
  if (picked) return { track: await requireTrack(context, picked), isInCatalog: true };

  const [, playlistText, entryText] = ENTRY.exec(typed) ?? [];
  const [playlist, entry] = [playlistId.safeParse(playlistText).data, entryId.safeParse(entryText).data];
  if (playlist && entry) {
    const [found] = await context.store.entries.byIds(
      await requirePlaylist(context.store, context.caller, playlist, 'view'),
      [entry],
    );
    if (!found) throw new Refusal(ENTRY_GONE);
    return { track: found.track, isInCatalog: false };
  }

  const text = typed.replace(new RegExp(`^(${AS_TYPED}|As typed: )`), '');
  const own = parseOwnTrack(text);
  if (own?.musicFile) {
    const linked = await resolveLink(context, checkedOwnTrack(context, own));
    const hits = text === typed ? await namesakesOf(context, linked) : [];
    if (hits.length === 0) return linked;
    const question = `That link is called “${linked.track.title}”, and its service names no artist. Is it one of these?`;
    const asLink = { label: 'None of these', value: AS_TYPED + typed, action: 'Add the link' };
    throw new AmbiguousOption('track', question, [...trackOffers({ hits }), asLink]);
  }
  if (own && text !== typed) return { track: checkedOwnTrack(context, own), isInCatalog: false };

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
