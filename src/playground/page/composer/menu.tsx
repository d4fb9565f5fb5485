import { useLayoutEffect, useRef, useState } from 'preact/hooks';

export interface Item {
  label: string;
  hint?: string;
  detail?: string;
  pick(): void;
}

const itemId = (index: number) => `menu-item-${index}`;

/** The keyboard's side of a list above an input. It starts afresh whenever `subject` changes. */
export function useMenu(items: Item[], subject: string, initial: number) {
  const [moved, setMoved] = useState({ subject, index: initial });
  const active = Math.min(moved.subject === subject ? moved.index : initial, items.length - 1);
  return {
    active,
    inputProps: {
      role: 'combobox',
      autocomplete: 'off',
      autocapitalize: 'off',
      spellcheck: false,
      enterkeyhint: 'send',
      'aria-controls': 'menu',
      'aria-expanded': items.length > 0,
      'aria-activedescendant': active < 0 ? undefined : itemId(active),
    } as const,
    /** Returns whether the key was the list's. */
    handle(event: KeyboardEvent): boolean {
      const { key, shiftKey, isComposing } = event;
      if (items.length === 0 || isComposing) return false;
      if (key === 'ArrowDown') setMoved({ subject, index: (active + 1) % items.length });
      else if (key === 'ArrowUp') setMoved({ subject, index: active > 0 ? active - 1 : items.length - 1 });
      else if (active >= 0 && (key === 'Enter' || (key === 'Tab' && !shiftKey))) items[active]?.pick();
      else return false;
      event.preventDefault();
      return true;
    },
  };
}

interface Props {
  title: string;
  items: Item[];
  active: number;
  /** Shown while there are no items. */
  note?: string | undefined;
  busy?: boolean;
}

export function Menu({ title, items, active, note, busy = false }: Props) {
  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    list.current?.children[Math.max(active, 0)]?.scrollIntoView({ block: 'nearest' });
  }, [active, items[0]?.label]);
  return (
    <div class="menu">
      <p>{title}</p>
      {items.length === 0 && note && <small>{note}</small>}
      <div
        id="menu"
        ref={list}
        role="listbox"
        tabIndex={-1}
        aria-label={title}
        aria-busy={busy}
        // The input keeps the focus, and a phone its keyboard.
        onMouseDown={(event) => event.preventDefault()}
      >
        {items.map(({ label, hint, detail, pick }, index) => (
          <button
            key={index}
            id={itemId(index)}
            type="button"
            role="option"
            tabIndex={-1}
            aria-selected={index === active}
            onClick={pick}
          >
            <span>
              {label} {hint && <i>{hint}</i>}
              {detail && <small>{detail}</small>}
            </span>
          </button>
        ))}
      </div>
    </div>
  );
}
