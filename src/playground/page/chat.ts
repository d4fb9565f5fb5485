import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { ChatAction, Place, Room } from '../chat/protocol.ts';

export interface Chat {
  room: Room;
  place: Place;
  /** Sends an action and shows what comes of it. Resolves to the reason if it failed. */
  act(action: ChatAction | Promise<ChatAction>): Promise<string | undefined>;
  /** Puts a command into the composer. */
  compose(line: string): void;
}

export const ChatContext = createContext<Chat | undefined>(undefined);

export function useChat(): Chat {
  const chat = useContext(ChatContext);
  if (!chat) throw new Error('This component belongs inside the chat.');
  return chat;
}

export const memberName = ({ members, bot }: Room, id: string): string =>
  [...members, bot].find((member) => member.id === id)?.name ?? 'unknown-user';
