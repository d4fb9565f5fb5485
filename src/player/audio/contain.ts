// The voice library throws from its sockets' listeners and its timers, where nothing can catch it: at a handshake
// out of order, or a message that it cannot read. That would end the process, and with it every server's music.
import { AsyncLocalStorage } from 'node:async_hooks';

const handlers = new AsyncLocalStorage<(error: unknown) => void>();

/** Runs `work`. Whatever it throws, now or from anything that it starts, goes to `onError`. */
export function contain(work: () => void, onError: (error: unknown) => void): void {
  try {
    handlers.run(onError, work);
  } catch (error) {
    onError(error);
  }
}

/** For the process's `uncaughtException`. An error that nothing contains is a bug, and still ends it. */
export function onUncaught(error: unknown): void {
  const onError = handlers.getStore();
  if (!onError) throw error;
  onError(error);
}
