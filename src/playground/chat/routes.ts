import { readFile } from 'node:fs/promises';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { secureHeaders } from 'hono/secure-headers';
import { streamSSE } from 'hono/streaming';
import { getMimeType } from 'hono/utils/mime';
import { Refusal } from '../../support/errors.ts';
import { packagePath } from '../../support/package.ts';
import { MIB } from '../stand-in/attachments.ts';
import type { StandIn } from '../stand-in/stand-in.ts';
import type { Guild, VoiceChannel } from '../stand-in/world.ts';
import { performAction } from './actions.ts';
import { streamEvents } from './events.ts';
import { request, voiceRequest } from './protocol.ts';
import { membersOf, roomOf } from './room.ts';
import { Transcript } from './transcript.ts';

const UPLOAD_MIB = 250;
/** The first release took actions here, under the key `deed`. */
const RELEASED_ACTIONS_PATH = '/chat/deeds';
const UNREADABLE = 'The playground could not read that request. Reload the page.';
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
export function chatRoutes(
  standIn: StandIn,
  { guild, voiceChannel }: { guild: Guild; voiceChannel: VoiceChannel },
): Hono {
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
      const room = () => ({ ...roomOf(standIn, guild, voiceChannel, user), startedAt });
      return streamSSE(c, (stream) => streamEvents(stream, { standIn, guild, transcript, user, room }));
    })
    .post('/chat/voice', limit(1), async (c) => {
      const parsed = voiceRequest.safeParse(await c.req.json().catch(() => null));
      if (!parsed.success) throw new Refusal(UNREADABLE);
      const { id } = member(parsed.data.memberId);
      if (parsed.data.joined) standIn.voice.join(guild, id, voiceChannel);
      else standIn.voice.leave(guild, id);
      return c.json({});
    })
    .post('/chat/files', limit(UPLOAD_MIB), async (c) => {
      const upload = { name: c.req.query('name') || 'file', data: new Uint8Array(await c.req.arrayBuffer()) };
      return c.json({ id: standIn.attachments.add(upload, guild.channelId).id });
    })
    .on('POST', ['/chat/actions', RELEASED_ACTIONS_PATH], limit(1), async (c) => {
      const body = await c.req.json<{ deed?: unknown } | null>().catch(() => null);
      const parsed = request.safeParse({ action: body?.deed, ...body });
      if (!parsed.success) throw new Refusal(UNREADABLE);
      const { memberId, place, action } = parsed.data;
      const sender = { user: member(memberId), guild: place === 'server' ? guild : undefined };
      return c.json(await performAction(standIn, transcript, sender, action));
    })
    .onError((error, c) => {
      if (error instanceof Refusal) return c.text(error.message, 400);
      throw error;
    });
}
