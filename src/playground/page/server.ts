import type { ChatEvent, ChatRequest, Outcome } from '../chat/protocol.ts';

const RECONNECT_MS = 1000;

async function post<T>(path: string, body: BodyInit): Promise<T> {
  const response = await fetch(path, { method: 'POST', body }).catch(() => {
    throw new Error('The playground is not answering. Is playlist-bot still running?');
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

export const send = (request: ChatRequest) => post<Outcome>('/chat/actions', JSON.stringify(request));

/** Joins or leaves the voice channel. The feed shows the result, or that the playground has stopped. */
export function setVoice(memberId: string, joined: boolean): void {
  post('/chat/voice', JSON.stringify({ memberId, joined })).catch(() => {});
}

/** Resolves to the attachment's id. */
export async function upload(file: File): Promise<string> {
  return (await post<{ id: string }>(`/chat/files?${new URLSearchParams({ name: file.name })}`, file)).id;
}

/** Follows what a member sees, across restarts of the server, until the result is called. */
export function listen(
  memberId: string,
  onEvent: (event: ChatEvent) => void,
  onLost: () => void,
): () => void {
  let source: EventSource;
  let retry: ReturnType<typeof setTimeout>;
  function connect() {
    source = new EventSource(`/chat/events?${new URLSearchParams({ member: memberId })}`);
    source.onmessage = ({ data }) => onEvent(JSON.parse(data));
    source.onerror = () => {
      source.close();
      retry = setTimeout(connect, RECONNECT_MS);
      onLost();
    };
  }
  connect();
  return () => {
    clearTimeout(retry);
    source.close();
  };
}
