import { useLayoutEffect, useRef } from 'preact/hooks';
import type { ChatMessage } from '../../chat/protocol.ts';
import { useChat } from '../chat.ts';
import { Avatar } from '../icons.tsx';
import { Message } from './message.tsx';

export function MessageList({ messages }: { messages: ChatMessage[] }) {
  const { room, place } = useChat();
  const list = useRef<HTMLDivElement>(null);
  const last = messages.at(-1);
  // To the top of a new message, which on a phone may be taller than the screen.
  useLayoutEffect(() => {
    if (last) list.current?.lastElementChild?.scrollIntoView({ block: 'start' });
  }, [last?.id, last?.body.flags]);

  return (
    <div class="scroller">
      <div ref={list} role="log" aria-label="Messages">
        <div class="welcome">
          <Avatar id={room.bot.id} />
          <h2>{place === 'server' ? 'Welcome to #music' : room.bot.name}</h2>
          <p>
            {place === 'server'
              ? `Try ${room.bot.name} as you would in Discord. Join ${room.voice.name} to hear it play, and switch members to see what each of them sees.`
              : 'This is your direct message with the bot, outside any server.'}{' '}
            Type <kbd>/</kbd> for the commands, or start with one below.
          </p>
          <p>
            You can also paste a link to a song, send it, and press <b>Apps</b> on your message.
          </p>
        </div>
        {messages.map((message) => (
          <Message key={message.id} message={message} />
        ))}
      </div>
    </div>
  );
}
