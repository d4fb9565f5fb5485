import { useEffect } from 'preact/hooks';
import type { Room } from '../../chat/protocol.ts';
import { memberName, useChat } from '../chat.ts';
import { Avatar, Icon } from '../icons.tsx';
import { setVoice } from '../server.ts';
import { recall, remember } from '../storage.ts';
import type { Sound } from './sound.ts';
import { canDecode } from './speaker.ts';

/** A restarted server has forgotten who was listening. In Discord they would have stayed, so they return. */
function useRejoin({ startedAt, voice, bot }: Room) {
  useEffect(() => {
    const listeners = voice.userIds.filter((id) => id !== bot.id);
    const before = recall('voice', { startedAt, listeners });
    if (before.startedAt !== startedAt) for (const id of before.listeners) setVoice(id, true);
    remember('voice', { startedAt, listeners });
  }, [startedAt, voice.userIds.join()]);
}

function noteOn(sound: Sound): string | undefined {
  if (!canDecode)
    return 'This browser cannot play the sound, since it lacks AudioDecoder. Try Chrome or Firefox.';
  return sound === 'blocked' ? 'Press anywhere on the page to hear the music.' : undefined;
}

export function VoiceChannel({ sound, onJoin }: { sound: Sound; onJoin(): void }) {
  const { room } = useChat();
  const { name, userIds } = room.voice;
  const isIn = userIds.includes(room.memberId);
  const verb = isIn ? 'Leave' : 'Join';
  const note = isIn && noteOn(sound);
  useRejoin(room);

  function toggle() {
    if (!isIn) onJoin();
    setVoice(room.memberId, !isIn);
  }

  return (
    <section class={`voice ${isIn ? 'joined' : ''}`} aria-label="Voice channel">
      <button type="button" aria-label={`${verb} ${name}`} onClick={toggle}>
        <Icon name="speaker" />
        {name}
        <span class="verb">{verb}</span>
      </button>
      <ul>
        {userIds.map((id) => {
          const isHeard = id === room.bot.id && isIn && sound !== 'quiet';
          return (
            <li key={id} class={isHeard ? 'heard' : ''} title={memberName(room, id)}>
              <Avatar id={id} />
              <span class="name">{memberName(room, id)}</span>
              {isHeard && (
                <span class="bars" role="img" aria-label="Sound is arriving">
                  <i />
                  <i />
                  <i />
                </span>
              )}
            </li>
          );
        })}
      </ul>
      {note && <p role="status">{note}</p>}
    </section>
  );
}
