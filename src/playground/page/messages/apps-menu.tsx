import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useChat } from '../chat.ts';
import { Avatar, Icon } from '../icons.tsx';

const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 };

interface Props {
  busy: boolean;
  onPick(command: string): void;
}

/** A message's commands. Discord keeps them behind a right click, which a newcomer would not try on a page. */
export function AppsMenu({ busy, onPick }: Props) {
  const { room, place } = useChat();
  // Undefined while the menu is closed.
  const [side, setSide] = useState<'above' | 'below'>();
  const root = useRef<HTMLFieldSetElement>(null);
  const opener = useRef<HTMLButtonElement>(null);
  const items = () => [...(root.current?.querySelectorAll<HTMLElement>('[role=menuitem]') ?? [])];
  const offered = room.messageCommands.filter(({ barred }) => !barred[place]);
  useLayoutEffect(() => items()[0]?.focus(), [side]);

  function open() {
    const top = opener.current?.getBoundingClientRect().top ?? 0;
    setSide(top > innerHeight / 2 ? 'above' : 'below');
  }

  function close() {
    opener.current?.focus({ preventScroll: true });
    setSide(undefined);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === 'Escape') close();
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    if (!side) return open();
    const all = items();
    all.at((all.indexOf(event.target as HTMLElement) + step) % all.length)?.focus();
  }

  return (
    <fieldset
      class="apps"
      ref={root}
      onKeyDown={onKeyDown}
      onFocusOut={({ relatedTarget }) => root.current?.contains(relatedTarget as Node) || setSide(undefined)}
      // Safari gives a clicked button no focus, which would close the menu before the click.
      onMouseDown={(event) => event.preventDefault()}
    >
      <button
        type="button"
        ref={opener}
        aria-haspopup="menu"
        aria-expanded={Boolean(side)}
        aria-busy={busy}
        onClick={side ? close : open}
      >
        <Icon name="apps" />
        Apps
      </button>
      {side && (
        <div role="menu" aria-label="Apps" class={side}>
          {offered.map(({ name }) => (
            <button
              key={name}
              type="button"
              role="menuitem"
              tabIndex={-1}
              onClick={() => {
                close();
                onPick(name);
              }}
            >
              <Avatar id={room.bot.id} />
              {name}
            </button>
          ))}
          {offered.length === 0 && (
            <div role="menuitem" tabIndex={-1} aria-disabled="true">
              <small>
                {room.messageCommands[0]?.barred[place] ?? 'The bot has no commands for messages.'}
              </small>
            </div>
          )}
        </div>
      )}
    </fieldset>
  );
}
