import { useEffect, useState } from 'preact/hooks';
import { timestampText } from './time.ts';

const TICK_MS = 1000;

/** As in Discord, a relative time keeps counting without an edit. */
export function Timestamp({ seconds, style }: { seconds: number; style: string | undefined }) {
  const [, setText] = useState('');
  useEffect(() => {
    if (style !== 'R') return;
    const timer = setInterval(() => setText(timestampText(seconds, style)), TICK_MS);
    return () => clearInterval(timer);
  }, [seconds, style]);
  return <time>{timestampText(seconds, style)}</time>;
}
