import type { REST } from 'discord.js';
import type { Store } from '../../data/store.ts';
import type { FollowUp } from '../../discord/handlers.ts';
import { editReply, postInChannel } from '../../discord/late-messages.ts';
import { MemberDirectory } from '../../discord/member-directory.ts';
import type { Message } from '../../discord/message.ts';
import { fitAttachment } from '../../files/attachments.ts';
import type { ImportQueue } from '../../jobs/queue.ts';
import type { ImportReporter } from '../../jobs/run-import.ts';
import { type ChangeId, uuidOfText } from '../../music/ids.ts';
import type { Import } from '../../music/imports.ts';
import type { Log } from '../../support/log.ts';
import { announcement, outcome, underWay } from '../../views/imports.ts';
import type { Context } from '../context.ts';

const NONCE_LENGTH = 25;

/** Why an import may not start at once. */
export async function queueNote(queue: ImportQueue): Promise<string | false> {
  if (!queue.isUp)
    return 'The queue is down just now. This is stored, and starts by itself when the queue is back.';
  return (
    (await queue.workers()) === 0 &&
    'No worker is running just now. This is stored, and starts by itself when one is.'
  );
}

/** An import as it stands: its progress, or its result with the file of rejected rows. */
export async function importMessage(
  store: Store,
  job: Import,
  attachmentLimit: number,
  note?: string | false,
): Promise<Message> {
  if (!job.result) return underWay(job, note);
  const hasRejected = 'findings' in job.result && job.result.findings.counts.rejected > 0;
  const data = hasRejected ? await store.importFiles.rejected(job.id) : null;
  const parts = data ? await fitAttachment({ name: 'rejected-rows.csv', data }, attachmentLimit) : [];
  return outcome(job, job.result, parts.slice(0, 1));
}

const nonceOf = (id: ChangeId): string => uuidOfText(id).replaceAll('-', '').slice(0, NONCE_LENGTH);

/** Edits the reply while Discord allows it. A later result goes to the channel, or waits for the admin. */
export function discordReporter(store: Store, rest: REST, log: Log): ImportReporter {
  const deadTokens = new Set<ChangeId>();
  async function edit({ id, origin, replyToken }: Import, message: Message): Promise<boolean> {
    if (!origin || !replyToken || deadTokens.has(id)) return false;
    const isEdited = await editReply(rest, origin.applicationId, replyToken, message);
    if (!isEdited) deadTokens.add(id);
    return isEdited;
  }
  const members = new MemberDirectory(rest);
  async function post(job: Import, channelId: string): Promise<boolean> {
    const message = announcement(job, await members.namesOf([job.requestedBy]));
    return postInChannel(rest, channelId, message, nonceOf(job.id));
  }
  const notDelivered = (err: unknown) => {
    log.warn({ err }, "Discord did not take an import's result");
    return false;
  };
  return {
    async progress(job) {
      await edit(job, underWay(job));
    },
    async finished(job) {
      const { origin, requestedBy } = job;
      if (!origin) return;
      const isEdited = await edit(job, await importMessage(store, job, origin.attachmentLimit)).catch(
        notDelivered,
      );
      deadTokens.delete(job.id);
      if (isEdited) return;
      const channelId = origin.mayPost && origin.channelId;
      if (channelId && (await post(job, channelId).catch(notDelivered))) return;
      if (requestedBy) await store.imports.leaveNotice(job, requestedBy);
    },
  };
}

/** Gives a member the results that could reach them no other way. */
export async function deliverNotices({ store, caller }: Context, followUp: FollowUp | null): Promise<void> {
  // Whoever has only the role that everyone has is spared the read, unless they manage the server.
  const mayHaveImported = caller.managesServer || caller.roleIds.some((id) => id !== caller.guildId);
  if (!followUp || !caller.guildId || !mayHaveImported) return;
  for (const key of await store.imports.noticesFor(caller.guildId, caller.userId)) {
    const job = await store.imports.get(key);
    if (job) await followUp(await importMessage(store, job, caller.attachmentLimit));
    await store.imports.dropNotice(key, caller.userId);
  }
}
