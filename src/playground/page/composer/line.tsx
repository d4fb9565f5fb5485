import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useChat } from '../chat.ts';
import { Icon } from '../icons.tsx';
import { type Draft, emptyDraft, isCommandLine, parseLine, searchCommands } from './draft.ts';
import { Menu, useMenu } from './menu.tsx';

interface Props {
  line: string;
  onLine(line: string): void;
  onDraft(draft: Draft): void;
  onSubmit(): void;
  onFiles(files: File[]): void;
  onRecall(): void;
}

/** The composer before a command is chosen: one input for a message, with the command picker above it. */
export function Line({ line, onLine, onDraft, onSubmit, onFiles, onRecall }: Props) {
  const { room, place } = useChat();
  const input = useRef<HTMLInputElement>(null);
  const picker = useRef<HTMLInputElement>(null);
  const [focused, setFocused] = useState(false);
  const offered = room.commands.filter(({ barred }) => !barred[place]);
  const items = (isCommandLine(line) ? searchCommands(offered, line) : []).map((command) => ({
    label: `/${command.name}`,
    hint: command.options.map(({ name, required }) => (required ? name : `[${name}]`)).join(' '),
    detail: command.description,
    pick: () => onDraft(emptyDraft(command)),
  }));
  const menu = useMenu(items, line, 0);
  // On a touch screen the focus would raise the keyboard over the reply.
  useLayoutEffect(() => {
    if (line || matchMedia('(pointer: fine)').matches) input.current?.focus();
  }, [line]);

  function onInput(text: string) {
    const draft = parseLine(offered, text);
    const isPastName = draft && text.trimStart().slice(1).length > draft.command.name.length;
    if (isPastName) onDraft(draft);
    else onLine(text);
  }

  function onKeyDown(event: KeyboardEvent) {
    const isWhole = menu.active <= 0 && parseLine(room.commands, line);
    if ((event.key === 'Enter' && isWhole) || menu.handle(event)) return;
    if (event.key === 'Escape') onLine('');
    if (event.key === 'ArrowUp' && !line) onRecall();
  }

  return (
    <form
      class="box"
      onSubmit={(event) => {
        event.preventDefault();
        if (line.trim()) onSubmit();
      }}
    >
      {focused && items.length > 0 && <Menu title="Commands" items={items} active={menu.active} />}
      <button
        type="button"
        class="round"
        aria-label="Show the commands"
        onClick={() => {
          onLine('/');
          input.current?.focus();
        }}
      >
        <Icon name="slash" />
      </button>
      <input
        {...menu.inputProps}
        ref={input}
        class="line"
        aria-label="Message or command"
        placeholder="Type / or paste a link"
        value={line}
        onInput={(event) => onInput(event.currentTarget.value)}
        onKeyDown={onKeyDown}
        onFocus={() => setFocused(true)}
        onBlur={() => setFocused(false)}
      />
      <input
        type="file"
        ref={picker}
        multiple
        hidden
        onChange={({ currentTarget }) => {
          if (currentTarget.files?.length) onFiles([...currentTarget.files]);
          currentTarget.value = '';
        }}
      />
      <button type="button" class="round" aria-label="Post files" onClick={() => picker.current?.click()}>
        <Icon name="upload" />
      </button>
      <button type="submit" class="round send" aria-label="Send" disabled={!line.trim()}>
        <Icon name="send" />
      </button>
    </form>
  );
}
