import type { z } from 'zod';

const MAX_ID_LENGTH = 100;

/** A kind of button, select or form. All of its state is in its id, so it works after a restart. */
export interface Route<State extends unknown[] = unknown[]> {
  name: string;
  id(...state: State): string;
  /** Whether the id for this state is short enough for Discord. */
  fits(...state: State): boolean;
  /** Null for an id that was edited. */
  read(id: string): State | null;
}

const encode = (value: unknown): string => String(value ?? '').replace(/[%:]/g, encodeURIComponent);
const decode = (text: string): string => text.replace(/%25|%3A/g, decodeURIComponent);

export const routeNameOf = (id: string): string => id.split(':', 1)[0] ?? '';

/** Posted buttons must keep working, so a name keeps its shape for ever: a new shape takes a new name. */
export function route<State extends unknown[]>(name: string, schema: z.ZodType<State>): Route<State> {
  const id = (...state: State) => [name, ...state.map(encode)].join(':');
  return {
    name,
    id,
    fits: (...state) => id(...state).length <= MAX_ID_LENGTH,
    read: (text) => schema.safeParse(text.split(':').slice(1).map(decode)).data ?? null,
  };
}
