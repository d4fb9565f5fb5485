import type { ComponentChildren } from 'preact';
import type { Place } from '../chat/protocol.ts';
import { useChat } from './chat.ts';
import { Avatar, Icon } from './icons.tsx';

interface Props {
  onChange(change: { memberId: string } | { place: Place }): void;
  /** Shown below the text channels. */
  children: ComponentChildren;
}

export function Sidebar({ onChange, children }: Props) {
  const { room, place } = useChat();
  return (
    <nav>
      <h1>{room.guildName}</h1>
      <fieldset class="places">
        <legend>Where</legend>
        <button type="button" aria-pressed={place === 'server'} onClick={() => onChange({ place: 'server' })}>
          <Icon name="hash" />
          music
        </button>
        <button type="button" aria-pressed={place === 'dm'} onClick={() => onChange({ place: 'dm' })}>
          <Icon name="at" />
          Direct message
        </button>
      </fieldset>
      {children}
      <fieldset class="members">
        <legend>You are</legend>
        {room.members.map(({ id, name, note }) => (
          <button
            key={id}
            type="button"
            aria-label={name}
            aria-pressed={id === room.memberId}
            onClick={() => onChange({ memberId: id })}
          >
            <Avatar id={id} />
            <span>
              {name}
              <small>{note}</small>
            </span>
          </button>
        ))}
      </fieldset>
      <p class="presence">
        <Avatar id={room.bot.id} />
        <span>
          {room.bot.name}
          <small class={room.bot.online ? 'online' : ''}>{room.bot.online ? 'Online' : 'Offline'}</small>
        </span>
      </p>
    </nav>
  );
}
