import type { MessageFile } from '../discord/message.ts';
import type { Library } from '../library/library.ts';
import { TIMED_OUT, withTimeout } from '../support/time.ts';

const FIND_WITHIN_MS = 1000;

/** What the library adds to a card. */
export interface AudioFacts {
  mayPlay: boolean;
  cover: MessageFile | null;
}

/** The library's picture for some audio. A card goes without it rather than fail or wait. */
export async function coverFile(library: Library | null, audio: string | null): Promise<MessageFile | null> {
  if (!library || !audio) return null;
  const picture = await withTimeout(
    FIND_WITHIN_MS,
    library.cover(audio).catch(() => null),
  );
  if (!picture || picture === TIMED_OUT) return null;
  return { name: `cover.${picture.extension}`, data: Buffer.from(picture.data) };
}
