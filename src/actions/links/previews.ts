// Reads the preview that Discord shows under a link. No service promises these layouts, so a doubt gives no name.
import type { LinkNames } from '../../music/links/own-track.ts';
import type { Service } from '../../music/links/service-links.ts';
import { namesOfVideo } from '../../music/links/video-titles.ts';

export interface Preview {
  /** "rich" where a bot wrote it. */
  type?: string;
  title?: string;
  description?: string;
  author?: { name: string };
}

/** Discord cuts a title at 70 bytes. */
const CUT_FROM_BYTES = 67;

const split = (pattern: RegExp) => (title: string) =>
  (pattern.exec(title)?.groups as LinkNames | undefined) ?? null;

const fromUpload = (title: string, { author }: Preview) => (author ? namesOfVideo(title, author.name) : null);

const READERS: Partial<Record<Service, (title: string, preview: Preview) => LinkNames | null>> = {
  spotify(title, { description = '' }) {
    const [, artist, album = null] = /^(.+?) · (?:(.+) · )?Song · \d{4}$/.exec(description) ?? [];
    return artist ? { title, artist, album } : { title };
  },
  youtube: fromUpload,
  youtubeMusic: fromUpload,
  soundcloud: fromUpload,
  apple: split(/^(?<title>.+) by (?<artist>.+) on Apple\sMusic$/),
  tidal: split(/^(?<artist>.+?) - (?<title>.+)$/),
  bandcamp: split(/^(?<title>.+), by (?<artist>.+)$/),
};

export function namesInPreview(service: Service, preview: Preview | undefined): LinkNames | null {
  const title = preview?.title;
  if (!title || (Buffer.byteLength(title) >= CUT_FROM_BYTES && /(\.\.\.|…)$/.test(title))) return null;
  // A bot heads its embed as it likes, so only a title that names both counts.
  if (preview.type === 'rich') {
    const names = namesOfVideo(title, '');
    return names.artist ? names : null;
  }
  return READERS[service]?.(title, preview) ?? null;
}
