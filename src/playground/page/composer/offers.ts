import { useEffect, useState } from 'preact/hooks';
import type { Option } from '../../rules/commands.ts';
import { useChat } from '../chat.ts';
import { send } from '../server.ts';
import { type Draft, fixedOffers, type Offer, valuesOf } from './draft.ts';

const PAUSE_MS = 80;

interface Offers {
  offers: Offer[];
  note?: string;
  busy?: boolean;
}

/** What to offer for an option: its fixed choices, or the bot's suggestions for the text so far. */
export function useOffers(draft: Draft, option: Option | undefined): Offers {
  const { room, place } = useChat();
  const [answer, setAnswer] = useState<Offers & { question: string; option: string }>();
  const typed = draft.entries[option?.name ?? '']?.text ?? '';
  const question = option?.autocomplete ? JSON.stringify([room.memberId, place, option.name, typed]) : '';

  useEffect(() => {
    if (!option || !question) return undefined;
    let isCurrent = true;
    const timer = setTimeout(async () => {
      const values = { ...valuesOf(draft, room), [option.name]: typed };
      const action = { kind: 'suggest', command: draft.command.name, option: option.name, values } as const;
      const found = await send({ memberId: room.memberId, place, action }).then(
        ({ choices = [] }) => ({ offers: choices, note: 'No suggestions. What you type is sent as it is.' }),
        () => ({ offers: [], note: 'Loading options failed.' }),
      );
      if (isCurrent) setAnswer({ ...found, question, option: option.name });
    }, PAUSE_MS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [question]);

  if (!option) return { offers: [] };
  if (!question) return { offers: fixedOffers(option, room, typed) };
  // The last suggestions stay until the next arrive, so that the list does not flicker.
  const shown = answer?.option === option.name ? answer : { offers: [], note: 'Loading…' };
  return { ...shown, busy: answer?.question !== question };
}
