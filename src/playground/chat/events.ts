import type { SSEStreamingApi } from 'hono/streaming';
import type { Message } from '../stand-in/message.ts';
import type { StandIn } from '../stand-in/stand-in.ts';
import type { Guild, User } from '../stand-in/world.ts';
import type { ChatEvent, Room } from './protocol.ts';
import type { Transcript } from './transcript.ts';

/** A page that has stopped reading loses audio beyond this many events, rather than have it pile up. */
const BACKLOG = 100;

interface Viewpoint {
  standIn: StandIn;
  guild: Guild;
  transcript: Transcript;
  user: User;
  room(): Room;
}

/**
 * Sends all that a member sees and hears, until the page goes. Audio shares the stream, because a browser
 * allows all its tabs together only six connections to one host.
 */
export async function streamEvents(
  stream: SSEStreamingApi,
  { standIn, guild, transcript, user, room }: Viewpoint,
): Promise<void> {
  let unsent = 0;
  function send(event: ChatEvent) {
    unsent++;
    void stream.writeSSE({ data: JSON.stringify(event) }).finally(() => unsent--);
  }
  const onChange = () => send({ room: room() });
  const onViolation = (violation: string) => send({ violation });
  const onMessage = (message: Message) => {
    if (transcript.sees(user, message)) send({ message: transcript.show(message) });
  };
  send({ room: room(), messages: transcript.seenBy(user) });
  standIn.on('change', onChange).on('violation', onViolation).on('message', onMessage);
  const stopListening = standIn.voiceServer.calls.listen(guild, user.id, (opus) => {
    if (unsent < BACKLOG) send({ audio: opus.toString('base64') });
  });
  await new Promise<void>((resolve) => stream.onAbort(resolve));
  standIn.off('change', onChange).off('violation', onViolation).off('message', onMessage);
  stopListening();
}
