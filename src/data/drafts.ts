import type { ChangeId } from '../music/ids.ts';
import { DAY_SECONDS } from '../support/time.ts';
import type { Blobs } from './blobs.ts';

/** A command that waits for the member to pick one of several values for an option. */
export interface Draft {
  command: string;
  options: Record<string, unknown>;
  option: string;
  values: string[];
}

/** Holds for a day what is too long for a button's id. Drafts name no member. */
export class Drafts {
  readonly #blobs: Blobs;

  constructor(blobs: Blobs) {
    this.#blobs = blobs;
  }

  save(owner: ChangeId, draft: Draft): Promise<void> {
    return this.#blobs.saveJson({ owner, kind: 'draft' }, draft, DAY_SECONDS);
  }

  byId(owner: ChangeId): Promise<Draft | null> {
    return this.#blobs.readJson({ owner, kind: 'draft' });
  }
}
