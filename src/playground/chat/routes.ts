import { readFile } from 'node:fs/promises';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { secureHeaders } from 'hono/secure-headers';
import { streamSSE } from 'hono/streaming';
import { getMimeType } from 'hono/utils/mime';
import { Refusal } from '../../support/errors.ts';
import { packagePath } from '../../support/package.ts';
import { MIB } from '../stand-in/attachments.ts';
import type { Message } from '../stand-in/message.ts';
import type { StandIn } from '../stand-in/stand-in.ts';
import type { Guild } from '../stand-in/world.ts';
import { performAction } from './actions.ts';
import { type ChatEvent, request } from './protocol.ts';
import { membersOf, roomOf } from './room.ts';
import { Transcript } from './transcript.ts';

const UPLOAD_MIB = 250;
/** The first release took actions here, under the key `deed`. */
const RELEASED_ACTIONS_PATH = '/chat/deeds';
const SELF = ["'self'"];
const NONE = ["'none'"];
const contentSecurityPolicy = {
  defaultSrc: NONE,
  baseUri: NONE,
  formAction: NONE,
  frameAncestors: NONE,
  scriptSrc: SELF,
  styleSrc: SELF,
  imgSrc: SELF,
  connectSrc: SELF,
};

const limit = (mebibytes: number) =>
  bodyLimit({
    maxSize: mebibytes * MIB,
    onError() {
      throw new Refusal(`That is over the playground's ${mebibytes} MB. Send it as a .zip or .gz.`);
    },
  });

async function asset(name: string): Promise<Response> {
  const data = await readFile(packagePath(`dist/playground/page/${name}`)).catch(() => undefined);
  if (!data) return new Response("The playground's page is not built. Run npm run build.", { status: 503 });
  return new Response(data, {
    headers: { 'content-type': getMimeType(name) ?? '', 'cache-control': 'no-cache' },
  });
}

/** The page, and the routes that it talks to. */
export function chatRoutes(standIn: StandIn, guild: Guild): Hono {
  const transcript = new Transcript(standIn, guild);
  const startedAt = Date.now();
  // Each open page listens.
  standIn.setMaxListeners(0);

  function member(wanted: string | undefined) {
    const user = membersOf(standIn, guild).find(({ id }) => !wanted || id === wanted);
    if (!user) throw new Refusal('There is no such member. Reload the page.');
    return user;
  }

  return new Hono()
    .use(secureHeaders({ contentSecurityPolicy, strictTransportSecurity: false }))
    .get('/', () => asset('index.html'))
    .get('/:name{(?:main\\.js|main\\.css|icon\\.svg)}', (c) => asset(c.req.param('name')))
    .get('/chat/events', (c) => {
      const user = member(c.req.query('member'));
      return streamSSE(c, async (stream) => {
        const send = (event: ChatEvent) => void stream.writeSSE({ data: JSON.stringify(event) });
        const room = () => ({ ...roomOf(standIn, guild, user), startedAt });
        const onChange = () => send({ room: room() });
        const onViolation = (violation: string) => send({ violation });
        const onMessage = (message: Message) => {
          if (transcript.sees(user, message)) send({ message: transcript.show(message) });
        };
        send({ room: room(), messages: transcript.seenBy(user) });
        standIn.on('change', onChange).on('violation', onViolation).on('message', onMessage);
        await new Promise<void>((resolve) => stream.onAbort(resolve));
        standIn.off('change', onChange).off('violation', onViolation).off('message', onMessage);
      });
    })
    .post('/chat/files', limit(UPLOAD_MIB), async (c) => {
      const upload = { name: c.req.query('name') || 'file', data: new Uint8Array(await c.req.arrayBuffer()) };
      return c.json({ id: standIn.attachments.add(upload, guild.channelId).id });
    })
    .on('POST', ['/chat/actions', RELEASED_ACTIONS_PATH], limit(1), async (c) => {
      const body = await c.req.json<{ deed?: unknown } | null>().catch(() => null);
      const parsed = request.safeParse({ action: body?.deed, ...body });
      if (!parsed.success) throw new Refusal('The playground could not read that request. Reload the page.');
      const { memberId, place, action } = parsed.data;
      const sender = { user: member(memberId), guild: place === 'server' ? guild : undefined };
      return c.json(await performAction(standIn, transcript, sender, action));
    })
    .onError((error, c) => {
      if (error instanceof Refusal) return c.text(error.message, 400);
      throw error;
    });
}
