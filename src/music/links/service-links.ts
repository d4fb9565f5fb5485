// Recognises the addresses of music services, in all the forms in which people share them.
import { isWebAddress } from './links.ts';

export const SERVICE_NAMES = {
  spotify: 'Spotify',
  youtube: 'YouTube',
  youtubeMusic: 'YouTube Music',
  apple: 'Apple Music',
  deezer: 'Deezer',
  tidal: 'Tidal',
  soundcloud: 'SoundCloud',
  bandcamp: 'Bandcamp',
} as const;

export type Service = keyof typeof SERVICE_NAMES;

export interface ServiceLink {
  service: Service;
  /** A `short` link does not say what it leads to. */
  kind: 'track' | 'album' | 'playlist' | 'artist' | 'short';
  id: string;
  /** Without tracking parameters. */
  url: string;
}

type Found = Pick<ServiceLink, 'kind' | 'id' | 'url'> | null;

const kindOf = (word: string) => (word === 'song' ? 'track' : word) as ServiceLink['kind'];

/** For paths that end in a kind and an id. */
const byPath =
  (pattern: RegExp, origin: string) =>
  ({ pathname }: URL): Found => {
    const [, kind, id] = pattern.exec(pathname) ?? [];
    return kind && id ? { kind: kindOf(kind), id, url: `${origin}/${kind}/${id}` } : null;
  };

const short = ({ hostname, pathname }: URL): Found =>
  /^(\/s)?\/[\w-]+\/?$/.test(pathname)
    ? { kind: 'short', id: hostname + pathname.replace(/\/$/, ''), url: `https://${hostname}${pathname}` }
    : null;

const video =
  (origin: string) =>
  ({ hostname, pathname, searchParams }: URL): Found => {
    const inPath = (hostname === 'youtu.be' ? /^\/([^/]+)/ : /^\/(?:shorts|live|embed|v)\/([^/]+)/).exec(
      pathname,
    );
    const id = inPath?.[1] ?? (/^\/watch\/?$/.test(pathname) ? searchParams.get('v') : null) ?? '';
    if (/^[\w-]{11}$/.test(id) && id !== 'videoseries')
      return { kind: 'track', id, url: `${origin}/watch?v=${id}` };
    const list = searchParams.get('list') ?? /^\/browse\/(MPREb_[\w-]+)/.exec(pathname)?.[1];
    const url = `${origin}${pathname}${searchParams.has('list') ? `?list=${encodeURIComponent(list ?? '')}` : ''}`;
    if (list) return { kind: /^(OLAK5uy_|MPREb_)/.test(list) ? 'album' : 'playlist', id: list, url };
    return /^\/(channel\/|user\/|c\/|@)/.test(pathname) ? { kind: 'artist', id: pathname, url } : null;
  };

function apple({ pathname, searchParams }: URL): Found {
  const pattern =
    /^\/(?:([a-z]{2})\/)?(song|album|playlist|artist)\/(?:[^/]+\/)?(?:id)?(\d+|pl\.[\w-]+)\/?$/i;
  const [, country = 'us', word, number] = pattern.exec(pathname) ?? [];
  if (!word || !number) return null;
  const track = word === 'album' ? /^\d+$/.exec(searchParams.get('i') ?? '')?.[0] : undefined;
  const [kind, id] = track ? ['song', track] : [word, number];
  return { kind: kindOf(kind), id, url: `https://music.apple.com/${country.toLowerCase()}/${kind}/${id}` };
}

function tidal(address: URL): Found {
  const track = /^\/(?:browse\/)?album\/\d+(\/track\/\d+)/.exec(address.pathname)?.[1];
  const pattern = /^\/(?:browse\/)?(track|album|playlist|artist)\/([\da-z-]+)(?:\/u)?\/?$/i;
  return byPath(pattern, 'https://tidal.com')(track ? new URL(track, address) : address);
}

const SOUNDCLOUD_PAGES = /^(discover|search|you|stream|charts|feed|upload|pages|settings|tags|stations)$/;
const SOUNDCLOUD_TABS = /^(tracks|albums|sets|likes|reposts|followers|following|comments|popular-tracks)$/;

function soundcloud({ pathname }: URL): Found {
  const [, user = '', slug = '', rest = ''] = pathname.split('/');
  if (!user || SOUNDCLOUD_PAGES.test(user)) return null;
  const id = `${user}/${slug}`.toLowerCase();
  if (slug === 'sets' && rest)
    return { kind: 'playlist', id: `${id}/${rest}`, url: `https://soundcloud.com/${id}/${rest}` };
  if (!slug || SOUNDCLOUD_TABS.test(slug))
    return { kind: 'artist', id: user, url: `https://soundcloud.com/${user}` };
  // A private track opens only with its token.
  return { kind: 'track', id, url: `https://soundcloud.com/${id}${rest.startsWith('s-') ? `/${rest}` : ''}` };
}

function bandcamp({ hostname, pathname }: URL): Found {
  const [, kind, slug] = /^\/(track|album)\/([^/]+)\/?$/.exec(pathname.toLowerCase()) ?? [];
  if (kind && slug)
    return { kind: kindOf(kind), id: `${hostname}/${slug}`, url: `https://${hostname}/${kind}/${slug}` };
  return /^\/(music\/?)?$/.test(pathname)
    ? { kind: 'artist', id: hostname, url: `https://${hostname}` }
    : null;
}

const SPOTIFY_PATH =
  /^\/(?:intl-[\w-]+\/|embed\/|user\/[^/]+\/)?(track|album|playlist|artist)\/([\da-zA-Z]{22})\/?$/;
const DEEZER_PATH = /^\/(?:[a-z]{2}(?:-[a-z]{2})?\/)?(track|album|playlist|artist)\/(\d+)\/?$/i;

const HOSTS: [RegExp, Service, (address: URL) => Found][] = [
  [/^(open|play)\.spotify\.com$/, 'spotify', byPath(SPOTIFY_PATH, 'https://open.spotify.com')],
  [/^spotify(\.app)?\.link$/, 'spotify', short],
  [/^music\.youtube\.com$/, 'youtubeMusic', video('https://music.youtube.com')],
  [/^((www\.|m\.)?youtube(-nocookie)?\.com|youtu\.be)$/, 'youtube', video('https://www.youtube.com')],
  [/^(geo\.|embed\.)?(music|itunes)\.apple\.com$/, 'apple', apple],
  [/^(www\.)?deezer\.com$/, 'deezer', byPath(DEEZER_PATH, 'https://www.deezer.com')],
  [/^(link\.deezer\.com|(deezer|dzr)\.page\.link)$/, 'deezer', short],
  [/^(www\.|listen\.)?tidal\.com$/, 'tidal', tidal],
  [/^on\.soundcloud\.com$/, 'soundcloud', short],
  [/^(www\.|m\.)?soundcloud\.com$/, 'soundcloud', soundcloud],
  [/^(?!www\.|daily\.)[\w-]+\.bandcamp\.com$/, 'bandcamp', bandcamp],
];

const SPOTIFY_URI = /^spotify:(?:user:[^:]+:)?(track|album|playlist|artist):([\da-zA-Z]{22})$/;
const WITHOUT_SCHEME = /^[\w.-]+\.(?:com|be|link)\//i;

/** Null for anything that is not a page of one of the services. The scheme may be left out. */
export function parseServiceLink(text: string): ServiceLink | null {
  const whole = WITHOUT_SCHEME.test(text)
    ? `https://${text}`
    : text.replace(SPOTIFY_URI, 'https://open.spotify.com/$1/$2');
  if (!isWebAddress(whole)) return null;
  const address = new URL(whole);
  const [, service, read] = HOSTS.find(([host]) => host.test(address.hostname)) ?? [];
  const found = read?.(address);
  return service && found ? { service, ...found } : null;
}

/** YouTube Music has YouTube's ids, and is asked through YouTube. */
export const providerOf = (service: Service): Service => (service === 'youtubeMusic' ? 'youtube' : service);

/** The same for every form of one track's address at a service. */
export const trackKeyOf = ({ service, kind, id }: ServiceLink): string | null =>
  kind === 'track' || kind === 'short' ? `${providerOf(service)} ${id}` : null;

/** The same for every form of any web address. Null for the name of a file. */
export function linkKeyOf(text: string | null): string | null {
  if (!text || !/[:/]/.test(text)) return null;
  const link = parseServiceLink(text);
  if (link) return trackKeyOf(link);
  return isWebAddress(text) ? withoutTracking(text).replace(/^https?:\/\/(www\.)?/, '') : null;
}

export function withoutTracking(address: string): string {
  const url = new URL(address);
  const tracking = [...url.searchParams.keys()].filter((name) => /^(utm_.*|fbclid|gclid|igshid)$/.test(name));
  for (const name of tracking) url.searchParams.delete(name);
  return url.href;
}
