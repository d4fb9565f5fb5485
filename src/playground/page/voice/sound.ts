import { useEffect, useRef, useState } from 'preact/hooks';
import { canDecode, Speaker } from './speaker.ts';

const QUIET_AFTER_MS = 400;
const GESTURES = ['click', 'keydown'] as const;

/** `blocked` is sound that arrives while the browser will not play it yet. */
export type Sound = 'quiet' | 'playing' | 'blocked';

const bytesOf = (base64: string) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

/** Plays the frames that are given to `hear`, and says whether any are arriving. */
export function useSound() {
  const [sound, setSound] = useState<Sound>('quiet');
  const speaker = useRef<Speaker | undefined>(undefined);
  const quietTimer = useRef<ReturnType<typeof setTimeout> | undefined>(undefined);

  useEffect(() => {
    const unblock = () => speaker.current?.unblock();
    for (const gesture of GESTURES) addEventListener(gesture, unblock);
    return () => {
      for (const gesture of GESTURES) removeEventListener(gesture, unblock);
      speaker.current?.close();
    };
  }, []);

  /** Called from the press that joins, because Safari lets only a press start sound. */
  function open() {
    if (canDecode) speaker.current ??= new Speaker();
  }

  function hear(base64: string) {
    open();
    speaker.current?.play(bytesOf(base64));
    setSound(speaker.current?.isBlocked ? 'blocked' : 'playing');
    clearTimeout(quietTimer.current);
    quietTimer.current = setTimeout(() => setSound('quiet'), QUIET_AFTER_MS);
  }

  return { sound, open, hear };
}
