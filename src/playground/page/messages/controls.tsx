import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Button, Select } from '../../rules/components.ts';
import { Icon } from '../icons.tsx';

export interface Use {
  /** The custom id of the control that waits for the bot. */
  busy: string | undefined;
  use(customId: string, values?: string[]): void;
}

const caption = ({ emoji, label }: Pick<Button, 'emoji' | 'label'>) =>
  [emoji?.name, label].filter(Boolean).join(' ');

export function MessageButton({ button, busy, use }: Use & { button: Button }) {
  const { custom_id, url, style, disabled } = button;
  if (url && !disabled) {
    return (
      <a class="button style-2" href={url} title={url} target="_blank" rel="noreferrer">
        <span>{caption(button)}</span>
        <Icon name="external" />
      </a>
    );
  }
  return (
    <button
      type="button"
      class={`button style-${style}`}
      data-label={button.label ?? caption(button)}
      disabled={Boolean(disabled)}
      aria-busy={busy !== undefined && busy === custom_id}
      onClick={() => custom_id && use(custom_id)}
    >
      <span>{caption(button)}</span>
    </button>
  );
}

export function MessageSelect({ select, busy, use }: Use & { select: Select }) {
  const { custom_id, options, placeholder, disabled } = select;
  const [min, max] = [select.min_values ?? 1, select.max_values ?? 1];
  // As in Discord, a choice stays until the message is edited, and picking it again does nothing.
  const [held, setHeld] = useState<string[]>();
  useLayoutEffect(() => setHeld(undefined), [select]);
  const chosen = options.filter((option) => (held ? held.includes(option.value) : option.default));
  // Undefined while the list is closed.
  const [ticked, setTicked] = useState<string[]>();
  const root = useRef<HTMLFieldSetElement>(null);
  const buttons = () => [...(root.current?.querySelectorAll('button') ?? [])];
  useLayoutEffect(() => {
    if (ticked) root.current?.scrollIntoView({ block: 'nearest' });
  }, [ticked === undefined]);

  function close(values?: string[]) {
    buttons()[0]?.focus({ preventScroll: true });
    setTicked(undefined);
    if (!values || values.join() === held?.join()) return;
    setHeld(values);
    use(custom_id, values);
  }

  function pick(value: string, before: string[]) {
    if (max === 1) close([value]);
    else setTicked(before.includes(value) ? before.filter((other) => other !== value) : [...before, value]);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === 'Escape') close();
    if (!ticked || (event.key !== 'ArrowDown' && event.key !== 'ArrowUp')) return;
    event.preventDefault();
    const all = buttons();
    all[all.indexOf(event.target as HTMLButtonElement) + (event.key === 'ArrowDown' ? 1 : -1)]?.focus();
  }

  return (
    <fieldset
      class="select"
      ref={root}
      onKeyDown={onKeyDown}
      onFocusOut={({ relatedTarget }) =>
        root.current?.contains(relatedTarget as Node) || setTicked(undefined)
      }
    >
      <button
        type="button"
        class={chosen.length > 0 ? 'chosen' : ''}
        aria-label={placeholder ?? 'Make a selection'}
        aria-haspopup="listbox"
        aria-expanded={Boolean(ticked)}
        aria-busy={busy === custom_id}
        disabled={Boolean(disabled)}
        onClick={({ currentTarget }) => {
          currentTarget.focus();
          setTicked(ticked ? undefined : chosen.map(({ value }) => value));
        }}
      >
        <span>{chosen.map(caption).join(', ') || placeholder || 'Make a selection'}</span>
        <Icon name="chevron" />
      </button>
      {ticked && (
        // Safari gives a clicked button no focus, which would close the list before the click.
        <div role="listbox" aria-multiselectable={max > 1} onMouseDown={(event) => event.preventDefault()}>
          {options.map((option) => (
            <button
              key={option.value}
              type="button"
              role="option"
              aria-selected={ticked.includes(option.value)}
              onClick={() => pick(option.value, ticked)}
            >
              <span>
                {caption(option)}
                {option.description && <small>{option.description}</small>}
              </span>
              {ticked.includes(option.value) && <Icon name="check" />}
            </button>
          ))}
          {max > 1 && (
            <button
              type="button"
              class="button style-1"
              disabled={ticked.length < min || ticked.length > max}
              onClick={() => close(ticked)}
            >
              Done (pick {min} to {max})
            </button>
          )}
        </div>
      )}
    </fieldset>
  );
}
