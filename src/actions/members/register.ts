import type { Store } from '../../data/store.ts';
import type { UserId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { KeyedMutex } from '../../support/keyed-mutex.ts';
import { type Actor, changeIdOf, type Deps } from '../context.ts';
import { finishErasure } from './erase.ts';

/** Racing transactions on one row time each other out, so one member's take turns. */
const mutex = new KeyedMutex();

/** Returns whether this interaction registered the member. */
export async function ensureRegistered({ store }: Deps, actor: Actor): Promise<boolean> {
  const { userId } = actor;
  if (await store.users.find(userId)) return false;
  return mutex.runExclusive(userId, async () => {
    // An erasure that resumed later would take the new account with it.
    if (await store.traces.isBeingErased(userId)) await finishErasure(store, userId);
    return store.users.register(userId, changeIdOf(actor));
  });
}

/** For a change that waited for the member's lock, since an erasure may have had it first. */
export async function refuseIfErased(store: Store, userId: UserId): Promise<void> {
  if (await store.users.find(userId)) return;
  throw new Refusal(
    'Your account was deleted meanwhile, so nothing was changed. Run that again to start anew.',
  );
}
