import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Option } from '../../rules/commands.ts';
import { Icon } from '../icons.tsx';
import { type Draft, type Entry, firstMissing, takesText, typeInto } from './draft.ts';
import { Menu, useMenu } from './menu.tsx';
import { useOffers } from './offers.ts';

interface Props {
  draft: Draft;
  onDraft(draft: Draft): void;
  /** Back to the plain input, with this text. */
  onLine(line: string): void;
  onSubmit(): void;
}

/** The composer once a command is chosen: a field for each option, with suggestions above. */
export function Fields({ draft, onDraft, onLine, onSubmit }: Props) {
  const { command, entries, focus } = draft;
  const form = useRef<HTMLFormElement>(null);
  const [closed, setClosed] = useState(false);
  const option = command.options.find(({ name }) => name === focus);
  const entry = entries[focus ?? ''];
  const isOpen = !closed && entry?.picked === undefined;
  const { offers, note, busy } = useOffers(draft, isOpen ? option : undefined);
  const items = offers.map(({ name, value }) => ({
    label: name,
    pick: () => fill(focus ?? '', { text: name, picked: value }),
  }));
  const menu = useMenu(items, `${focus} ${entry?.text}`, -1);

  useLayoutEffect(() => {
    const inputs = [...(form.current?.querySelectorAll('input') ?? [])];
    (inputs.find(({ name }) => name === focus) ?? form.current?.querySelector<HTMLElement>('.send'))?.focus();
    setClosed(false);
  }, [draft]);

  function fill(name: string, filled: Entry) {
    const next = { ...draft, entries: { ...entries, [name]: filled } };
    onDraft({ ...next, focus: firstMissing(next)?.name ?? (filled.file ? undefined : name) });
  }

  function attach(name: string | undefined, files: FileList | null | undefined) {
    const file = files?.[0];
    if (name && file) fill(name, { text: file.name, file });
  }

  function onKeyDown(event: KeyboardEvent) {
    if (menu.handle(event)) return;
    if (event.key === 'Escape') {
      if (items.length > 0) setClosed(true);
      else onLine('');
    } else if (event.key === 'Backspace' && !Object.values(entries).some(({ text }) => text)) {
      event.preventDefault();
      onLine(`/${command.name}`);
    }
  }

  function input(field: Option) {
    const { name, required, file_types } = field;
    const common = {
      name,
      'aria-label': name,
      onFocus: () => (name === focus ? setClosed(false) : onDraft({ ...draft, focus: name })),
    };
    if (takesText(field)) {
      return (
        <input
          {...common}
          {...menu.inputProps}
          {...(name !== focus && { 'aria-expanded': false })}
          placeholder={required ? '' : 'optional'}
          value={entries[name]?.text ?? ''}
          onInput={(event) => onDraft(typeInto(draft, name, event.currentTarget.value))}
        />
      );
    }
    return (
      <span class="attach">
        <Icon name="upload" />
        <span>{entries[name]?.text ?? 'Choose a file'}</span>
        <input
          {...common}
          type="file"
          accept={file_types?.join()}
          onChange={(event) => attach(name, event.currentTarget.files)}
        />
      </span>
    );
  }

  return (
    <form
      class="box"
      ref={form}
      onKeyDown={onKeyDown}
      onFocusOut={({ relatedTarget }) =>
        (relatedTarget as Element | null)?.matches('.field input') || setClosed(true)
      }
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => {
        event.preventDefault();
        attach(command.options.find((each) => !takesText(each))?.name, event.dataTransfer?.files);
      }}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit();
      }}
    >
      <Menu
        title={option && !closed ? `${option.name}: ${option.description}` : command.description}
        items={items}
        active={menu.active}
        note={note}
        busy={Boolean(busy)}
      />
      <button type="button" class="round" aria-label="Cancel the command" onClick={() => onLine('')}>
        <Icon name="close" />
      </button>
      <div class="fields">
        <b>/{command.name}</b>
        {command.options.map((each) => (
          // biome-ignore lint/a11y/noLabelWithoutControl: `input` makes the control
          <label key={each.name} class={`field ${entries[each.name]?.picked === undefined ? '' : 'picked'}`}>
            <span>{each.name}</span>
            {input(each)}
          </label>
        ))}
      </div>
      <button
        type="submit"
        class="round send"
        aria-label="Send"
        // A command without options puts the focus here, where a stray space must not send it.
        onKeyUp={(event) => event.key === ' ' && event.preventDefault()}
      >
        <Icon name="send" />
      </button>
    </form>
  );
}
