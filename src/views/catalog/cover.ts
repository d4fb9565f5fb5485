import type { MessageFile } from '../../discord/replies/message.ts';
import type { Library } from '../../library/library.ts';
import type { TrackId } from '../../music/ids.ts';
import { TIMED_OUT, withTimeout } from '../../support/time.ts';

const FIND_WITHIN_MS = 1000;

/** What the library adds to a card. */
export interface AudioFacts {
  /** Of the tracks that are shown. */
  playable: ReadonlySet<TrackId>;
  mayPlay: boolean;
  cover: MessageFile | null;
}

/** The library's picture for some audio. A card goes without it rather than fail or wait, and `onLate` then gets it. */
export async function coverFile(
  library: Library,
  audio: string | null,
  onLate?: (file: MessageFile) => void,
): Promise<MessageFile | null> {
  if (!audio) return null;
  const finding = library.cover(audio).then(
    (picture) => picture && { name: `cover.${picture.extension}`, data: Buffer.from(picture.data) },
    () => null,
  );
  const file = await withTimeout(FIND_WITHIN_MS, finding);
  if (file !== TIMED_OUT) return file;
  void finding.then((late) => late && onLate?.(late));
  return null;
}
