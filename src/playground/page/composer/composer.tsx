import { useEffect, useRef, useState } from 'preact/hooks';
import type { ChatAction, Room } from '../../chat/protocol.ts';
import { useChat } from '../chat.ts';
import { upload } from '../server.ts';
import {
  type Draft,
  emptyDraft,
  firstMissing,
  isCommandLine,
  parseLine,
  takesText,
  valuesOf,
  withoutPicks,
} from './draft.ts';
import { Fields } from './fields.tsx';
import { Line } from './line.tsx';

const STARTERS = [
  '/play',
  '/upload',
  '/radio list',
  '/register',
  '/artists A desc',
  '/genres',
  '/playlist add',
  '/playlist list',
  '/catalog import',
  '/help',
];

async function toAction(draft: Draft, room: Room): Promise<ChatAction> {
  const values = valuesOf(draft, room);
  for (const [name, { file }] of Object.entries(draft.entries)) {
    if (file) values[name] = await upload(file);
  }
  return { kind: 'run', command: draft.command.name, values };
}

/** `offered` is a command that was clicked in a message. */
export function Composer({ offered }: { offered: { line: string } | undefined }) {
  const { room, place, act } = useChat();
  const [content, setContent] = useState<string | Draft>('');
  const [error, setError] = useState<string>();
  const [sending, setSending] = useState<Draft>();
  const latest = useRef<Draft>(null);

  function change(next: string | Draft) {
    setContent(next);
    setError(undefined);
  }

  function refuse(reason: string, draft?: Draft) {
    if (draft) setContent(draft);
    setError(reason);
  }

  async function run(draft: Draft) {
    const barred = draft.command.barred[place];
    if (barred) return refuse(barred);
    const missing = firstMissing(draft);
    if (missing) {
      const next = { ...draft, focus: missing.name };
      // Enter moves on to the next required option, and complains only when that has the focus already.
      if (draft !== content || draft.focus !== missing.name) return change(next);
      return refuse(
        takesText(missing) ? `Fill in ${missing.name}: it is required.` : 'Choose a file first.',
        next,
      );
    }
    latest.current = withoutPicks(draft);
    change('');
    setSending(draft);
    const failure = await act(toAction(draft, room));
    setSending(undefined);
    if (!failure) return;
    setContent((typedSince) => typedSince || draft);
    setError(failure);
  }

  async function post(line: string) {
    change('');
    const failure = await act({ kind: 'post', content: line });
    if (!failure) return;
    setContent((typedSince) => typedSince || line);
    setError(failure);
  }

  async function postFiles(files: File[]) {
    setError(
      await act(Promise.all(files.map(upload)).then((ids) => ({ kind: 'post', content: '', files: ids }))),
    );
  }

  function runLine(line: string) {
    const draft = parseLine(room.commands, line);
    if (draft) void run(draft);
    else refuse('That is not a command. Type / to see them all.');
  }

  // As in Discord, a command that is carried to another channel, or brought back, keeps only its text.
  useEffect(() => {
    setContent((old) => (typeof old === 'string' ? old : withoutPicks(old)));
    setError(undefined);
  }, [room.memberId, place]);
  useEffect(() => {
    if (!offered) return;
    const command = parseLine(room.commands, offered.line)?.command;
    change(command ? emptyDraft(command) : offered.line);
  }, [offered]);
  // As in Discord, a slash starts a command from anywhere on the page.
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent) {
      if (event.key !== '/' || (event.target as Element).closest('input, textarea, dialog')) return;
      event.preventDefault();
      setContent((old) => (typeof old === 'string' ? '/' : { ...old }));
    }
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);

  const starters = STARTERS.filter((line) => {
    const command = parseLine(room.commands, line)?.command;
    return command && !command.barred[place];
  });
  return (
    <div class="composer">
      <div class={`starters ${typeof content === 'string' ? '' : 'covered'}`}>
        {starters.map((line) => (
          <button key={line} type="button" onClick={() => runLine(line)}>
            {line}
          </button>
        ))}
      </div>
      {typeof content === 'string' ? (
        <Line
          line={content}
          onLine={change}
          onDraft={change}
          onSubmit={() => (isCommandLine(content) ? runLine(content) : post(content))}
          onFiles={postFiles}
          onRecall={() => change(latest.current ?? '')}
        />
      ) : (
        <Fields
          key={content.command.name}
          draft={content}
          onDraft={change}
          onLine={change}
          onSubmit={() => run(content)}
        />
      )}
      <p class={`status ${error ? 'error' : ''}`} role={error ? 'alert' : 'status'}>
        {error ?? (sending && `Sending /${sending.command.name}…`)}
      </p>
    </div>
  );
}
