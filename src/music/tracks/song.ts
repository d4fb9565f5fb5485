import { append } from '../../support/lists.ts';
import { hasPlaceholderTitle } from '../links/own-track.ts';
import { linkKeyOf, parseServiceLink, trackKeyOf } from '../links/service-links.ts';
import { compareText, fold } from '../names.ts';
import { artistsOf, type Credited, UNKNOWN_ARTIST } from './credits.ts';
import { artistKeyOf, type TitleSense, titleSenseOf } from './song-keys.ts';
import type { Track } from './track.ts';
import type { TrackDetails } from './track-fields.ts';

/** Releases of one recording differ by their silence and fades; versions differ by more. */
const MAX_SECONDS_APART = 15;
/** Where the names leave a doubt, the lengths have to be as good as equal. */
const MAX_SECONDS_APART_IN_DOUBT = 3;
const MAX_PARTS = 4;
const LIVE_ALBUM = /\blive (?:at|in|from|on)\b|(?:^|[([:-] ?)live\b(?! \p{L})|\blive!?$|\bunplugged\b/u;
const BETWEEN_NAMES = /, | (?:&|\+|and|with|x|vs\.?|\/|\|) /i;
/** What makes a band of its leader's name, as in "The Kip Lowe Experiment" and "Kip Lowe & the Otters". */
const BAND =
  /(?<!^the) (?:(?:&|and) (?:the|his|her) .+|(?:big )?band|trio|quartet|quintet|sextet|orchestra|ensemble|group|combo|experience|experiment|project)$/i;

/** A track as it is compared. */
export interface Song<T extends TrackDetails = TrackDetails> {
  track: T;
  title: TitleSense;
  /** The lead artist first. */
  artistKeys: string[];
  /** Of all its artists together, for a file that ran them into one name. */
  creditKey: string;
  /** Of the lead artist's parts between commas and "and", which may or may not be somebody. */
  partKeys: string[];
  /** Of the lead artist without the words for a band. */
  leaderKey: string;
  live: 'by title' | 'by album' | null;
  /** Of its link, where that is one track of a music service. */
  linkKey: string | null;
}

type ArtistKeys = Pick<Song, 'artistKeys' | 'creditKey' | 'partKeys' | 'leaderKey'>;

export function artistKeysOf(track: Credited): ArtistKeys {
  const artists = artistsOf(track);
  const artistKeys = artists.map(artistKeyOf);
  const [lead = '', leadKey = ''] = [artists[0], artistKeys[0]];
  const [parts, leader] = [lead.split(BETWEEN_NAMES, MAX_PARTS), lead.replace(BAND, '')];
  return {
    artistKeys,
    creditKey: artistKeys.join(''),
    partKeys: parts.length > 1 ? parts.map(artistKeyOf) : [],
    leaderKey: leader === lead ? leadKey : artistKeyOf(leader),
  };
}

/** Two that are the same song share at least one of these. */
export const lookupKeysOf = ({ artistKeys, creditKey, partKeys, leaderKey }: ArtistKeys): string[] => [
  ...new Set([...artistKeys, creditKey, ...partKeys, leaderKey]),
];

export function songOf<T extends TrackDetails>(track: T): Song<T> {
  const keys = artistKeysOf(track);
  const title = titleSenseOf(track.title, (names) =>
    keys.creditKey.includes(artistKeyOf(names.split(BETWEEN_NAMES)[0] ?? '')),
  );
  const isOnLiveAlbum = track.album !== null && LIVE_ALBUM.test(fold(track.album));
  const live = title.isLive ? 'by title' : isOnLiveAlbum ? 'by album' : null;
  const link = track.musicFile && parseServiceLink(track.musicFile);
  return { track, title, ...keys, live, linkKey: link ? trackKeyOf(link) : null };
}

/** The tracks of a mix share its video, and begin at different times in it. */
const startOf = ({ musicFile }: TrackDetails) =>
  /[?&#](?:t|start)=([\dhms:]+)/.exec(musicFile ?? '')?.[1] ?? null;

const shareLink = (a: Song, b: Song): boolean =>
  a.linkKey !== null && a.linkKey === b.linkKey && !bothKnowAndDiffer(startOf(a.track), startOf(b.track));

/** A link that could not be named says nothing by its names. */
const isUnnamedLink = ({ artist, musicFile }: TrackDetails): boolean =>
  artist === UNKNOWN_ARTIST && musicFile !== null;

/** The first release made the address the title of such an entry. */
const isOnlyLink = (track: TrackDetails): boolean =>
  hasPlaceholderTitle(track) || (track.title.includes('/') && !!track.musicFile?.includes(track.title));

/** Null where either length is unknown. */
export const secondsApart = (a: TrackDetails, b: TrackDetails): number | null =>
  a.seconds === null || b.seconds === null ? null : Math.abs(a.seconds - b.seconds);

const bothKnowAndDiffer = <T>(a: T | null, b: T | null): boolean => a !== null && b !== null && a !== b;

const areOnOneAlbum = (a: TrackDetails, b: TrackDetails): boolean =>
  a.album !== null && b.album !== null && fold(a.album) === fold(b.album);

/** Whether two tracks of one name are two recordings: by their lengths, or by their places on one album. */
export const differClearly = (a: TrackDetails, b: TrackDetails): boolean =>
  (secondsApart(a, b) ?? 0) > MAX_SECONDS_APART ||
  ((bothKnowAndDiffer(a.trackNumber, b.trackNumber) || bothKnowAndDiffer(a.disc, b.disc)) &&
    areOnOneAlbum(a, b));

const leads = (a: Song, b: Song): boolean => b.artistKeys.includes(a.artistKeys[0] ?? '');
const mayLead = (a: Song, b: Song): boolean => a.partKeys.includes(b.artistKeys[0] ?? '');
const isBandOf = (band: Song, leader: Song): boolean => band.leaderKey === leader.artistKeys[0];

/** The one rule for playlist import, dedupe and "already there". A wrong match is worse than none. */
export function isSameSong(a: Song, b: Song): boolean {
  if (differClearly(a.track, b.track)) return false;
  // Many songs can share the link of one long video, so it only settles doubts.
  const isLinked = shareLink(a, b);
  if (isLinked && (isOnlyLink(a.track) || isOnlyLink(b.track))) return true;
  const lacksArtist = isUnnamedLink(a.track) || isUnnamedLink(b.track);
  if (lacksArtist && !isLinked) return false;
  const isAsLong =
    isLinked || (secondsApart(a.track, b.track) ?? Number.POSITIVE_INFINITY) <= MAX_SECONDS_APART_IN_DOUBT;
  const titles = isAsLong ? 'possibleKeys' : 'keys';
  if (!a.title[titles].some((key) => b.title[titles].includes(key))) return false;
  if (!a.live !== !b.live && !(isAsLong && (a.live ?? b.live) === 'by album')) return false;
  if (lacksArtist || a.creditKey === b.creditKey) return true;
  if (leads(a, b) || leads(b, a) || isBandOf(a, b) || isBandOf(b, a)) return true;
  return (isAsLong || areOnOneAlbum(a.track, b.track)) && (mayLead(a, b) || mayLead(b, a));
}

/** Of those that are the same song: the one with the same link, then album, then the nearest length. */
export function bestMatch(wanted: Song, candidates: Song<Track>[]): Track | null {
  const { track } = wanted;
  const link = linkKeyOf(track.musicFile) ?? track.musicFile;
  const distances = (other: Track) => [
    Number(link === null || link !== (linkKeyOf(other.musicFile) ?? other.musicFile)),
    Number(!areOnOneAlbum(track, other)),
    secondsApart(track, other) ?? MAX_SECONDS_APART + 1,
    Number(track.title !== other.title) + Number(track.artist !== other.artist),
  ];
  const ranked = candidates
    .filter((candidate) => isSameSong(wanted, candidate))
    .map((candidate) => ({ track: candidate.track, distances: distances(candidate.track) }))
    .sort(
      (a, b) =>
        a.distances.map((distance, at) => distance - (b.distances[at] ?? 0)).find(Boolean) ??
        compareText(a.track.id, b.track.id),
    );
  return ranked[0]?.track ?? null;
}

/** Songs by their titles and artists, links and ids, so that each is compared with only a few. */
export class SongIndex {
  readonly #byKey = new Map<string, Song<Track>[]>();

  add(song: Song<Track>): void {
    for (const key of keysOf(song)) append(this.#byKey, key, song);
  }

  candidatesFor(song: Song): Song<Track>[] {
    return [...new Set(keysOf(song).flatMap((key) => this.#byKey.get(key) ?? []))];
  }
}

const keysOf = (song: Song): string[] => [
  ...(isUnnamedLink(song.track) ? [] : song.title.possibleKeys).flatMap((title) =>
    lookupKeysOf(song).map((artist) => `${title}\n${artist}`),
  ),
  ...(song.linkKey ? [song.linkKey] : []),
  ...('id' in song.track ? [`${song.track.id}`] : []),
];

/** Entries that copy one track are the same song too, even if the track was renamed in between. */
export const isRepeatOf = (a: Song<Track>, b: Song<Track>): boolean =>
  isSameSong(a, b) || (a.track.id === b.track.id && !differClearly(a.track, b.track));
