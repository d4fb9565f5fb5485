import type { MessageAnswer } from '../../discord/interactions/handlers.ts';
import { card, type MessageFile } from '../../discord/replies/message.ts';

/** Sends a file, or the parts that it was split into, one to a message. */
export async function sendFiles(
  text: string,
  files: AsyncIterable<MessageFile> | Iterable<MessageFile>,
): Promise<MessageAnswer> {
  const parts = (async function* () {
    yield* files;
  })();
  const first = (await parts.next()).value || null;
  const note = first?.name.includes('-part-')
    ? ' It is too large for one attachment, so it comes in parts.'
    : '';
  return {
    how: 'reply',
    message: card('done', text + note, first),
    async after(followUp) {
      let number = 1;
      for await (const part of parts) await followUp(card('done', `Part ${++number}`, part));
    },
  };
}
