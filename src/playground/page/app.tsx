import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../support/errors.ts';
import type { Outcome, Place } from '../chat/protocol.ts';
import { type Chat, ChatContext } from './chat.ts';
import { Composer } from './composer/composer.tsx';
import { useFeed } from './feed.ts';
import { Form } from './form.tsx';
import { Icon } from './icons.tsx';
import { MessageList } from './messages/list.tsx';
import { send } from './server.ts';
import { Sidebar } from './sidebar.tsx';
import { recall, remember } from './storage.ts';
import { VoiceChannel } from './voice/channel.tsx';
import { useSound } from './voice/sound.ts';

export function App() {
  const [view, setView] = useState(() => recall('view', { memberId: '', place: 'server' as Place }));
  const [form, setForm] = useState<Outcome['form']>();
  const [violation, setViolation] = useState('');
  const [offered, setOffered] = useState<{ line: string }>();
  const [underWay, setUnderWay] = useState(0);
  const { sound, open, hear } = useSound();
  const { room, messages, connected, receive } = useFeed(view.memberId, setViolation, hear);
  useEffect(() => remember('view', view), [view]);
  if (!room) return <p class="loading">Connecting to the playground…</p>;

  const { place } = view;
  const { memberId } = room;
  const chat: Chat = {
    room,
    place,
    compose: (line) => setOffered({ line }),
    async act(action) {
      setUnderWay((count) => count + 1);
      setViolation('');
      try {
        const outcome = await send({ memberId, place, action: await action });
        if (outcome.message) receive(memberId, outcome.message);
        if (outcome.form) setForm(outcome.form);
        return undefined;
      } catch (error) {
        return messageOf(error);
      } finally {
        setUnderWay((count) => count - 1);
      }
    },
  };
  const trouble = connected
    ? !room.bot.online && 'The bot is offline. It may still be starting.'
    : 'The playground has stopped. This page reconnects once it runs again.';
  const switching = Boolean(view.memberId) && view.memberId !== memberId;

  return (
    <ChatContext.Provider value={chat}>
      <Sidebar onChange={(change) => setView({ ...view, ...change })}>
        <VoiceChannel sound={sound} onJoin={open} />
      </Sidebar>
      <main aria-busy={underWay > 0 || switching}>
        <header>
          <Icon name={place === 'server' ? 'hash' : 'at'} />
          <h2>{place === 'server' ? 'music' : room.bot.name}</h2>
          <span>A stand-in for Discord, on this machine only</span>
        </header>
        {(trouble || violation) && (
          <p class="banner" role="status">
            {trouble || `The bot broke one of Discord's rules. ${violation}`}
          </p>
        )}
        <MessageList
          key={`${memberId} ${place}`}
          messages={messages.filter((message) => message.place === place && !message.deleted)}
        />
        <Composer offered={offered} />
      </main>
      {form && <Form key={form.token} {...form} onClose={() => setForm(undefined)} />}
    </ChatContext.Provider>
  );
}
