import { Flag } from '../rules/constants.ts';
import { type Message, newMessage } from '../stand-in/message.ts';
import { snowflake } from '../stand-in/snowflake.ts';
import type { StandIn } from '../stand-in/stand-in.ts';
import { BOT, channelOf, type Guild, type Sender, type User } from '../stand-in/world.ts';
import type { ChatMessage } from './protocol.ts';

const MESSAGES_KEPT = 300;

/** The latest messages of the playground's channel and DMs, and who sees which. */
export class Transcript {
  readonly #standIn: StandIn;
  readonly #guild: Guild;
  readonly #messages = new Map<string, Message>();

  constructor(standIn: StandIn, guild: Guild) {
    this.#standIn = standIn;
    this.#guild = guild;
    standIn.on('message', (message) => {
      if (message.cause?.sender.guild && message.channelId !== guild.channelId) return;
      this.#messages.set(message.id, message);
      const [oldest] = this.#messages.keys();
      if (oldest && this.#messages.size > MESSAGES_KEPT) this.#messages.delete(oldest);
    });
  }

  sees(user: User, { channelId, body, cause }: Message): boolean {
    if (channelId !== this.#guild.channelId) return channelId === user.dmChannelId;
    return !(body.flags & Flag.ephemeral) || cause?.sender.user === user;
  }

  seenBy(user: User): ChatMessage[] {
    return [...this.#messages.values()]
      .filter((each) => this.sees(user, each))
      .map((each) => this.show(each));
  }

  show(message: Message): ChatMessage {
    const { id, channelId, createdAt, editedAt, deleted, dismissed, cause, body, files, pinged } = message;
    return {
      id,
      revision: snowflake(),
      place: channelId === this.#guild.channelId ? 'server' : 'dm',
      authorId: message.author === BOT ? undefined : message.author.id,
      createdAt,
      edited: Boolean(editedAt),
      deleted: Boolean(deleted || dismissed),
      cause: cause && {
        memberId: cause.sender.user.id,
        type: cause.type,
        command: cause.command,
        targetId: cause.targetId,
      },
      body,
      // Without the origin, so that a page opened as localhost downloads from there too.
      files: files.map(({ filename, size, url }) => ({
        name: filename,
        size,
        path: url.slice(new URL(url).origin.length),
      })),
      pinged,
      known: message.known,
    };
  }

  /** The message that the page shows. One that is no longer known here is made again from the page's copy. */
  find(sender: Sender, { id, authorId, createdAt, cause, body }: ChatMessage): Message {
    const known = this.#messages.get(id);
    if (known) return known;
    const user = this.#standIn.users.get(cause?.memberId ?? '') ?? sender.user;
    const blank = newMessage(channelOf(sender), 0, cause && { ...cause, id, sender: { ...sender, user } });
    const author = this.#standIn.users.get(authorId ?? '') ?? BOT;
    return { ...blank, id, author, createdAt, body, versions: [body] };
  }
}
