import { Refusal } from '../../support/errors.ts';
import { pluralize } from '../../support/words.ts';
import type { Deps } from '../context.ts';

export function refuseTooManyTracks({ settings }: Deps, tracks: number): void {
  if (tracks <= settings.MAX_CATALOG_TRACKS) return;
  const limit = pluralize(settings.MAX_CATALOG_TRACKS, 'track');
  throw new Refusal(
    `A catalogue holds at most ${limit}, and this would take it past that. Leave some out, or remove some first.`,
  );
}
