import { z } from 'zod';
import type { LibraryItem, Tags } from '../source.ts';

/** A song's `audio` is this prefix and its id. */
export const SUBSONIC = 'subsonic:';

// Servers differ in small ways, such as sending the title "1999" as a number, so an odd field is just unknown.
const name = z.union([z.string(), z.number().transform(String)]);
const text = name.optional().catch(undefined);
const number = z.number().optional().catch(undefined);
const names = z.array(z.object({ name }).transform((item) => item.name)).catch([]);

/** With the additions of OpenSubsonic. */
export const songShape = z.object({
  id: name,
  title: text,
  artist: text,
  displayArtist: text,
  artists: names,
  album: text,
  albumArtists: names,
  displayAlbumArtist: text,
  genre: text,
  genres: names,
  year: number,
  discNumber: number,
  track: number,
  duration: number,
  path: text,
  suffix: text,
  coverArt: text,
  isVideo: z.boolean().catch(false),
  replayGain: z
    .object({ trackGain: number, trackPeak: number, albumGain: number, albumPeak: number })
    // gonic sends zeros for a gain that a file lacks.
    .transform(({ trackGain, trackPeak, albumGain, albumPeak }) => ({
      ...((trackGain || trackPeak) && { trackGain, trackPeak }),
      ...((albumGain || albumPeak) && { albumGain, albumPeak }),
    }))
    .optional()
    .catch(undefined),
});

export type Song = z.output<typeof songShape>;

export function itemOf(song: Song): LibraryItem {
  const credit = song.displayArtist || song.artist || '';
  // gonic lists the artists in an order of its own.
  const placeOf = (artist: string) => (credit.includes(artist) ? credit.indexOf(artist) : credit.length);
  // Navidrome repeats the credit where there is no album artist, which would part a duet from its album.
  const isRepeated = song.displayAlbumArtist === credit && /\b(feat\.|ft\.|featuring )/i.test(credit);
  const tags: Tags = {
    artist: credit,
    artists: song.artists.toSorted((a, b) => placeOf(a) - placeOf(b)),
    title: song.title,
    album: song.album,
    albumArtist: isRepeated ? '' : song.albumArtists.join('; ') || song.displayAlbumArtist,
    genres: song.genres.length > 0 || !song.genre ? song.genres : [song.genre],
    year: song.year,
    disc: song.discNumber,
    trackNumber: song.track,
    seconds: song.duration,
  };
  // Some servers give the path from their own root, which is nobody's business.
  const path = song.path?.startsWith('/') ? song.path.split('/').slice(-3).join('/') : song.path;
  // A server names a file without tags after itself.
  const isUntagged =
    /^(\[unknown|unknown artist$)/i.test(credit) &&
    path
      ?.split('/')
      .at(-1)
      ?.startsWith(song.title ?? '');
  const reading = { tags: isUntagged ? { seconds: song.duration } : tags };
  return {
    audio: SUBSONIC + song.id,
    path: path ?? song.title ?? song.id,
    stamp: null,
    read: async () => reading,
  };
}
