import { useState } from 'preact/hooks';
import type { ChatMessage } from '../../chat/protocol.ts';
import { Flag } from '../../rules/constants.ts';
import { memberName, useChat } from '../chat.ts';
import { Avatar, Icon } from '../icons.tsx';
import { AppsMenu } from './apps-menu.tsx';
import { Blocks, EmbedCard, FileCard } from './blocks.tsx';
import { KnownUsers, Markdown } from './markdown.tsx';
import { timestampText } from './time.ts';

export function Message({ message }: { message: ChatMessage }) {
  const { room, act } = useChat();
  const [busy, setBusy] = useState<string>();
  const [error, setError] = useState<string>();
  const [running, setRunning] = useState(false);
  const { authorId = room.bot.id, body, cause, files, pinged } = message;
  const ephemeral = Boolean(body.flags & Flag.ephemeral);
  const isPinged = pinged.some((whom) => whom === room.memberId || whom.startsWith('@'));

  async function use(customId: string, values?: string[]) {
    if (busy) return;
    setBusy(customId);
    setError(await act({ kind: 'use', message, customId, values }));
    setBusy(undefined);
  }

  async function run(command: string) {
    if (running) return;
    setRunning(true);
    setError(await act({ kind: 'runOnMessage', command, message }));
    setRunning(false);
  }

  return (
    <article class={`${ephemeral ? 'ephemeral' : ''} ${isPinged ? 'pinged' : ''}`} data-id={message.id}>
      {cause?.command && (
        <p class="cause">
          <Avatar id={cause.memberId} />
          <b>{memberName(room, cause.memberId)}</b> used{' '}
          <span class="mention">{cause.targetId ? cause.command : `/${cause.command}`}</span>
        </p>
      )}
      <div class="author">
        <Avatar id={authorId} />
        <b>{memberName(room, authorId)}</b>
        {authorId === room.bot.id && <span class="tag">APP</span>}
        <small>
          {timestampText(message.createdAt / 1000, 't')}
          {message.edited && ' (edited)'}
        </small>
        <AppsMenu busy={running} onPick={run} />
      </div>
      <div class="body">
        <KnownUsers.Provider value={message.known ?? []}>
          {Boolean(body.flags & Flag.loading) && <p class="thinking">{room.bot.name} is thinking…</p>}
          {body.content && <Markdown source={body.content} />}
          {body.embeds.map((embed, index) => (
            <EmbedCard key={index} embed={embed} />
          ))}
          {!(body.flags & Flag.v2) &&
            files.map(({ name, path }) => <FileCard key={path} name={name} files={files} />)}
          <Blocks items={body.components} files={files} busy={busy} use={use} />
        </KnownUsers.Provider>
      </div>
      {error && (
        <p class="error" role="alert">
          {error}
        </p>
      )}
      {ephemeral && (
        <p class="private">
          <Icon name="eye" /> Only you can see this ·
          <button type="button" onClick={async () => setError(await act({ kind: 'dismiss', message }))}>
            Dismiss message
          </button>
        </p>
      )}
    </article>
  );
}
