import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Label, Modal } from '../rules/components.ts';
import { Type } from '../rules/constants.ts';
import { fieldsOf, presetOf } from '../rules/walk.ts';
import { useChat } from './chat.ts';
import { Avatar } from './icons.tsx';
import { Markdown } from './messages/markdown.tsx';
import { upload } from './server.ts';

const PARAGRAPH = 2;

function Input({ field, id }: { field: Label; id: string }) {
  const { component } = field;
  const common = { id, name: component.custom_id, required: component.required !== false };
  if (component.type === Type.textInput) {
    const text = {
      ...common,
      placeholder: component.placeholder ?? '',
      defaultValue: presetOf(field)[0] ?? '',
    };
    return component.style === PARAGRAPH ? (
      <textarea rows={4} {...text} />
    ) : (
      <input autocomplete="off" {...text} />
    );
  }
  const multiple = (component.max_values ?? 1) > 1;
  if (component.type === Type.fileUpload) return <input type="file" {...common} multiple={multiple} />;
  return (
    <select {...common} multiple={multiple}>
      {!multiple && <option value="">{component.placeholder ?? 'Make a selection'}</option>}
      {component.options.map(({ label, value, default: preset }) => (
        <option key={value} value={value} selected={Boolean(preset)}>
          {label}
        </option>
      ))}
    </select>
  );
}

/** A file is sent first, and then stands as its id. */
const valuesOf = (entries: FormDataEntryValue[]): Promise<string[]> =>
  Promise.all(
    entries
      .filter((entry) => (typeof entry === 'string' ? entry : entry.name))
      .map((entry) => (typeof entry === 'string' ? entry : upload(entry))),
  );

export function Form({ token, modal, onClose }: { token: string; modal: Modal; onClose(): void }) {
  const { room, act } = useChat();
  const dialog = useRef<HTMLDialogElement>(null);
  const [error, setError] = useState<string>();
  const [busy, setBusy] = useState(false);
  useLayoutEffect(() => dialog.current?.showModal(), []);

  async function submit(data: FormData) {
    const ids = fieldsOf(modal).map(({ component }) => component.custom_id);
    setBusy(true);
    const filled = Promise.all(ids.map(async (id) => [id, await valuesOf(data.getAll(id))] as const));
    const failure = await act(
      filled.then((fields) => ({ kind: 'submit', token, fields: Object.fromEntries(fields) })),
    );
    setBusy(false);
    setError(failure);
    if (!failure) dialog.current?.close();
  }

  return (
    <dialog ref={dialog} aria-labelledby="form-title" onClose={onClose}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (!busy) void submit(new FormData(event.currentTarget));
        }}
      >
        <h2 id="form-title">
          <Avatar id={room.bot.id} />
          {modal.title}
        </h2>
        {modal.components.map((item, index) =>
          item.type === Type.text ? (
            <Markdown key={index} source={item.content} />
          ) : (
            <div key={index} class="form-field">
              <label for={`field-${index}`}>{item.label}</label>
              {item.description && <small>{item.description}</small>}
              <Input field={item} id={`field-${index}`} />
            </div>
          ),
        )}
        {error && (
          <p class="error" role="alert">
            {error}
          </p>
        )}
        <footer>
          <button type="button" class="button style-2" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          <button type="submit" class="button style-1" aria-busy={busy}>
            Submit
          </button>
        </footer>
      </form>
    </dialog>
  );
}
