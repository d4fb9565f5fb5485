import { Turns } from '../../support/turns.ts';
import { type Actor, changeIdOf, type Services } from '../context.ts';
import { eraseMember } from './erase.ts';

/** Racing transactions on one row time each other out, so one member's take turns. */
const turns = new Turns();

/** Returns whether this interaction registered the member. */
export async function ensureRegistered({ store }: Services, actor: Actor): Promise<boolean> {
  const { userId } = actor;
  if (await store.users.find(userId)) return false;
  return turns.take(userId, async () => {
    // An erasure that resumed later would take the new account with it.
    if (await store.traces.isBeingErased(userId)) await eraseMember(store, userId);
    return store.users.register(userId, changeIdOf(actor));
  });
}
