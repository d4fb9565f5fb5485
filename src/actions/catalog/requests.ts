import type { NewImport } from '../../data/imports.ts';
import type { GuildId } from '../../music/ids.ts';
import type { Import } from '../../music/imports.ts';
import { Refusal } from '../../support/errors.ts';
import { counted } from '../../support/words.ts';
import type { Services } from '../context.ts';

export async function refuseLongQueue({ store, settings }: Services, guildId: GuildId): Promise<void> {
  const waiting = (await store.imports.unfinished(guildId)).filter(
    (other) => !other.cancelRequested && !other.progress,
  );
  if (waiting.length < settings.MAX_WAITING_IMPORTS) return;
  const limit = counted(settings.MAX_WAITING_IMPORTS, 'import');
  throw new Refusal(
    `This server already has ${limit} waiting, which is the limit. Let one finish, or use /catalog cancel.`,
  );
}

/** Records work for the worker. From here on it gets done, whether or not the queue hears of it now. */
export async function requestImport(services: Services, request: NewImport): Promise<Import> {
  const { imports, traces } = services.store;
  const earlier = await imports.get(request);
  if (earlier) return earlier;
  await refuseLongQueue(services, request.guildId);
  if (request.requestedBy)
    await traces.leave(request.requestedBy, { kind: 'guild', reference: request.guildId });
  await imports.create(request);
  return { ...request, cancelRequested: false, attempts: 0, progress: null, result: null };
}
