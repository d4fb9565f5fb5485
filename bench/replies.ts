import { setTimeout as sleep } from 'node:timers/promises';
import type { Member, Reply } from '../test/support/discord-driver.ts';
import type { Song } from './songs.ts';

/** Looks at the markdown as sent: rendering it would take more of the two cores than answering did. */
export function expectText(reply: Reply, wanted: RegExp): Reply {
  if (!wanted.test(reply.raw.replace(/^### /, '')))
    throw new Error(`Expected ${wanted}, and got: ${reply.text}`);
  return reply;
}

/** A typed search waits for the whole index, which a suggestion does not. */
export async function warmSearch(member: Member, { title }: Song): Promise<void> {
  while (!/^Search: /.test((await member.run('tracks search', { query: title }, { timeout: 300_000 })).text))
    await sleep(1000);
}
