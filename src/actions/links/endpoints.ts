// What each service's keyless endpoint is asked, and how its answer is read. Tidal and Bandcamp have none to rely on.
import { z } from 'zod';
import type { LinkNames } from '../../music/links/own-track.ts';
import type { Service, ServiceLink } from '../../music/links/service-links.ts';
import { namesOfVideo } from '../../music/links/video-titles.ts';

interface Endpoint {
  perMinute: number;
  /** Only the link's id and its service's own address go into it, never text as it was pasted. */
  address(link: ServiceLink): string;
  answer: z.ZodType<LinkNames>;
}

const name = z.string().trim().min(1);
const optional = <T>(schema: z.ZodType<T>) => schema.nullable().catch(null);
const oembed = (base: string) => (link: ServiceLink) => `${base}${encodeURIComponent(link.url)}`;
const upload = z.object({ title: name, author_name: name });

const youtube: Endpoint = {
  perMinute: 60,
  address: ({ id }) =>
    `https://www.youtube.com/oembed?format=json&url=${encodeURIComponent(`https://www.youtube.com/watch?v=${id}`)}`,
  answer: upload.transform(({ title, author_name }) => namesOfVideo(title, author_name)),
};

const appleTrack = z.object({
  wrapperType: z.literal('track'),
  trackName: name,
  artistName: name,
  collectionName: optional(name),
  trackTimeMillis: optional(z.number()),
});

export const ENDPOINTS: Partial<Record<Service, Endpoint>> = {
  youtube,
  youtubeMusic: youtube,
  // It names no artist.
  spotify: {
    perMinute: 60,
    address: oembed('https://open.spotify.com/oembed?url='),
    answer: z.object({ title: name }),
  },
  apple: {
    perMinute: 15,
    address: ({ id, url }) => `https://itunes.apple.com/lookup?id=${id}&country=${url.split('/')[3]}`,
    answer: z.object({ results: z.tuple([appleTrack], z.unknown()) }).transform(({ results: [track] }) => ({
      title: track.trackName,
      artist: track.artistName,
      album: track.collectionName,
      seconds: track.trackTimeMillis && track.trackTimeMillis / 1000,
    })),
  },
  deezer: {
    perMinute: 45,
    address: ({ id }) => `https://api.deezer.com/track/${id}`,
    answer: z
      .object({
        title: name,
        artist: z.object({ name }),
        album: optional(z.object({ title: name })),
        duration: optional(z.number()),
      })
      .transform(({ title, artist, album, duration }) => ({
        title,
        artist: artist.name,
        album: album?.title ?? null,
        seconds: duration,
      })),
  },
  soundcloud: {
    perMinute: 60,
    address: oembed('https://soundcloud.com/oembed?format=json&url='),
    answer: upload.transform(({ title, author_name }) => {
      const suffix = ` by ${author_name}`;
      return namesOfVideo(title.endsWith(suffix) ? title.slice(0, -suffix.length) : title, author_name);
    }),
  },
};
