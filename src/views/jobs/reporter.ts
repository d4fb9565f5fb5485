import type { REST } from 'discord.js';
import type { Job } from '../../data/jobs/types.ts';
import type { Store } from '../../data/store.ts';
import { MemberDirectory } from '../../discord/member-directory.ts';
import { editReply, postInChannel } from '../../discord/replies/late-messages.ts';
import type { Message } from '../../discord/replies/message.ts';
import { fitAttachment } from '../../files/attachments.ts';
import type { JobReporter } from '../../jobs/run-job.ts';
import { type ChangeId, uuidOfText } from '../../music/ids.ts';
import type { Log } from '../../support/log.ts';
import { announcement, jobProgress, jobResult } from './jobs.ts';

const NONCE_LENGTH = 25;

/** A job as it stands: its progress, or its result with the file of rejected rows. */
export async function jobMessage(
  store: Store,
  job: Job,
  attachmentLimit: number,
  note?: string | false,
): Promise<Message> {
  if (!job.result) return jobProgress(job, note);
  const hasRejected = 'findings' in job.result && job.result.findings.counts.rejected > 0;
  const data = hasRejected ? await store.importFiles.rejected(job.id) : null;
  const parts = data ? await fitAttachment({ name: 'rejected-rows.csv', data }, attachmentLimit) : [];
  return jobResult(job, job.result, parts.slice(0, 1));
}

const nonceOf = (id: ChangeId): string => uuidOfText(id).replaceAll('-', '').slice(0, NONCE_LENGTH);

/** Edits the reply while Discord allows it. A later result goes to the channel, or waits for the admin. */
export function discordReporter(store: Store, rest: REST, log: Log): JobReporter {
  const deadTokens = new Set<ChangeId>();
  async function edit({ id, origin, replyToken }: Job, message: Message): Promise<boolean> {
    if (!origin || !replyToken || deadTokens.has(id)) return false;
    const isEdited = (await editReply(rest, origin.applicationId, replyToken, message)) !== null;
    if (!isEdited) deadTokens.add(id);
    return isEdited;
  }
  const members = new MemberDirectory(rest);
  async function post(job: Job, channelId: string): Promise<boolean> {
    const message = announcement(job, await members.namesOf([job.requestedBy]));
    return (await postInChannel(rest, channelId, message, nonceOf(job.id))) !== null;
  }
  const notDelivered = (err: unknown) => {
    log.warn({ err }, "Discord did not take an import's result");
    return false;
  };
  return {
    async progress(job) {
      await edit(job, jobProgress(job));
    },
    async finished(job) {
      const { origin, requestedBy } = job;
      if (!origin) return;
      const isEdited = await edit(job, await jobMessage(store, job, origin.attachmentLimit)).catch(
        notDelivered,
      );
      deadTokens.delete(job.id);
      if (isEdited) return;
      const channelId = origin.mayPost && origin.channelId;
      if (channelId && (await post(job, channelId).catch(notDelivered))) return;
      if (requestedBy) await store.jobs.leaveNotice(job, requestedBy);
    },
  };
}
