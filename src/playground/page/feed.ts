import { useEffect, useState } from 'preact/hooks';
import type { ChatEvent, ChatMessage, Room } from '../chat/protocol.ts';
import { Flag } from '../rules/constants.ts';
import { listen } from './server.ts';
import { recall, remember } from './storage.ts';

const MESSAGES_KEPT = 150;

interface Feed {
  room?: Room;
  messages: ChatMessage[];
  connected: boolean;
}

function merge(known: ChatMessage[], incoming: ChatMessage[]): ChatMessage[] {
  const byId = new Map(known.map((message) => [message.id, message]));
  for (const message of incoming) {
    if (message.revision > (byId.get(message.id)?.revision ?? '')) byId.set(message.id, message);
  }
  return [...byId.values()].sort((a, b) => a.id.localeCompare(b.id)).slice(-MESSAGES_KEPT);
}

/** A restarted server has forgotten the chat. The tab has not, so that old buttons can be tried. */
const fromEarlierRuns = ({ memberId, startedAt }: Room) =>
  recall<ChatMessage[]>(memberId, [])
    .filter(({ createdAt, body }) => createdAt < startedAt && !(body.flags & Flag.loading))
    .map((message) => ({ ...message, files: [] }));

function apply(feed: Feed, event: Exclude<ChatEvent, { violation: string } | { audio: string }>): Feed {
  if ('message' in event) return { ...feed, messages: merge(feed.messages, [event.message]) };
  const { room, messages } = event;
  return {
    room,
    connected: true,
    messages: messages ? merge(fromEarlierRuns(room), messages) : feed.messages,
  };
}

/** What a member sees, kept up to date. */
export function useFeed(
  memberId: string,
  onViolation: (violation: string) => void,
  onAudio: (frame: string) => void,
) {
  const [feed, setFeed] = useState<Feed>({ messages: [], connected: true });
  useEffect(
    () =>
      listen(
        memberId,
        (event) => {
          if ('audio' in event) onAudio(event.audio);
          else if ('violation' in event) onViolation(event.violation);
          else setFeed((old) => apply(old, event));
        },
        () => setFeed((old) => ({ ...old, connected: false })),
      ),
    [memberId],
  );
  useEffect(() => {
    if (feed.room) remember(feed.room.memberId, feed.messages);
  }, [feed]);
  /** Takes in an answer, unless the member has been switched meanwhile. */
  const receive = (viewerId: string, message: ChatMessage) =>
    setFeed((old) => (old.room?.memberId === viewerId ? apply(old, { message }) : old));
  return { ...feed, receive };
}
