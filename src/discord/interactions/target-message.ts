import type { Message } from 'discord.js';
import type { TargetMessage } from './handlers.ts';
import { attachmentOf } from './options.ts';

/** The values of these keys, however deep in the components they lie. */
function valuesIn(components: unknown[], ...keys: string[]): string[] {
  const found: string[] = [];
  JSON.stringify(components, (key, value: unknown) => {
    if (typeof value === 'string' && keys.includes(key)) found.push(value);
    return value;
  });
  return found;
}

export const idsOf = (components: unknown[]): string[] => valuesIn(components, 'custom_id');

/** A forwarded message has nothing of its own, and holds the original as a snapshot. */
export function targetOf(message: Message): TargetMessage {
  const parts = [message, ...message.messageSnapshots.values()];
  const embeds = parts.flatMap((part) => part.embeds.map(({ data }) => data));
  const components = parts.flatMap((part) => part.components);
  const inEmbeds = embeds.flatMap(({ title, description, author, fields = [] }) => [
    ...[title, description, author?.url],
    ...fields.map(({ value }) => value),
  ]);
  return {
    content: parts.map((part) => part.content).join('\n'),
    embeds,
    otherText: [...inEmbeds, ...valuesIn(components, 'content', 'url')].join('\n'),
    attachments: parts.flatMap((part) => part.attachments.map(attachmentOf)),
    buttonIds: idsOf(components),
  };
}
