import type { Store } from '../data/store.ts';
import { type ChangeId, type InteractionId, timeOf, timeUuidOf } from '../music/ids.ts';
import type { Viewer } from '../music/playlists/playlist.ts';
import type { Settings } from '../support/settings.ts';

export interface Deps {
  store: Store;
  settings: Settings;
}

/** Who asks for a change, and through which interaction. */
export interface Actor extends Viewer {
  name: string;
  interactionId: InteractionId;
  /** Counts from 0 where one interaction makes several changes, so that each has ids of its own. */
  step?: number;
}

export const changeIdOf = (actor: Pick<Actor, 'interactionId' | 'step'>): ChangeId =>
  timeUuidOf(actor.interactionId, actor.step);

/** The interaction's own time, in microseconds. */
export const writeTimeOf = (actor: Pick<Actor, 'interactionId'>): number =>
  timeOf(changeIdOf(actor)).getTime() * 1000;
