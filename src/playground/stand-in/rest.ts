import { type Context, Hono } from 'hono';
import { ApiError, expectedError } from '../rules/check.ts';
import { Flag } from '../rules/constants.ts';
import { acknowledge, checkWebhook, edit, findMessage, followUp, remove } from './answers.ts';
import { channelRoutes } from './channel-routes.ts';
import { rateLimited } from './faults.ts';
import type { Interaction } from './interaction.ts';
import { applicationJson, messageJson, userJson } from './payloads.ts';
import { readSubmission } from './requests.ts';
import { stageRoutes } from './stage-routes.ts';
import type { StandIn } from './stand-in.ts';
import { APPLICATION_ID, BOT } from './world.ts';

export const API_PATH = '/api/v10';
const REQUESTS_A_SECOND = 50;
const TOKEN_IN_PATH = /^\/(?:interactions|webhooks)\/\d+\/([^/]+)/;

type Env = { Variables: { interaction: Interaction | undefined } };

const routeOf = (c: Context) => c.req.path.slice(API_PATH.length).replace('%40', '@');

function callbackJson({ id, action, callback, original }: Interaction) {
  const flags = original?.body.flags ?? 0;
  return {
    interaction: {
      id,
      type: action.type,
      response_message_id: original?.id,
      response_message_loading: Boolean(flags & Flag.loading),
      response_message_ephemeral: Boolean(flags & Flag.ephemeral),
    },
    resource: { type: callback, message: original && messageJson(original) },
  };
}

function webhook(c: Context<Env>): Interaction {
  const interaction = c.get('interaction');
  if (c.req.param('app') !== APPLICATION_ID) throw new ApiError(404, 10015, 'Unknown Webhook');
  // The token may be from before a restart of the stand-in.
  if (!interaction) throw expectedError(401, 50027, 'Invalid Webhook Token');
  checkWebhook(interaction);
  return interaction;
}

function interactionRoutes(standIn: StandIn) {
  return new Hono<Env>()
    .post('/interactions/:id/:token/callback', async (c) => {
      const interaction = c.get('interaction');
      if (interaction?.id !== c.req.param('id')) throw new ApiError(404, 10062, 'Unknown interaction');
      acknowledge(standIn, interaction, await readSubmission(standIn, c.req));
      return c.req.query('with_response') === 'true' ? c.json(callbackJson(interaction)) : c.body(null, 204);
    })
    .post('/webhooks/:app/:token', async (c) => {
      const sent = await readSubmission(standIn, c.req);
      return c.json(messageJson(followUp(standIn, webhook(c), sent)));
    })
    .get('/webhooks/:app/:token/messages/:id', (c) =>
      c.json(messageJson(findMessage(webhook(c), c.req.param('id')))),
    )
    .patch(async (c) => {
      const sent = await readSubmission(standIn, c.req);
      const interaction = webhook(c);
      return c.json(
        messageJson(edit(standIn, interaction, findMessage(interaction, c.req.param('id')), sent)),
      );
    })
    .delete((c) => {
      const interaction = webhook(c);
      remove(standIn, interaction, findMessage(interaction, c.req.param('id')));
      return c.body(null, 204);
    });
}

/** The routes that need the bot's token, and count towards its global rate limit. */
function botRoutes(standIn: StandIn) {
  let window = { start: 0, requests: 0 };
  return new Hono<Env>()
    .use(async (c, next) => {
      if (c.req.header('authorization') !== `Bot ${standIn.token}`)
        throw expectedError(401, 0, '401: Unauthorized');
      if (Date.now() - window.start >= 1000) window = { start: Date.now(), requests: 0 };
      if (++window.requests <= REQUESTS_A_SECOND) return next();
      return rateLimited((window.start + 1000 - Date.now()) / 1000, true);
    })
    .get('/gateway/bot', (c) => c.json(standIn.gateway.describe()))
    .get('/users/:who{(?:@|%40)me}', (c) => c.json(userJson(BOT)))
    .get('/users/:id', (c) => {
      const user = standIn.users.get(c.req.param('id'));
      if (!user) throw expectedError(404, 10013, 'Unknown User');
      return c.json(userJson(user));
    })
    .get('/applications/:who{(?:@|%40)me}', (c) => c.json(applicationJson()))
    .get('/oauth2/applications/:who{(?:@|%40)me}', (c) => c.json(applicationJson()))
    .get(`/applications/${APPLICATION_ID}/commands`, (c) =>
      c.json(standIn.commands.list(c.req.query('with_localizations') === 'true')),
    )
    .put(async (c) => {
      standIn.commands.replace((await readSubmission(standIn, c.req)).json);
      standIn.emit('change');
      return c.json(standIn.commands.list(true));
    })
    .route('/', channelRoutes(standIn))
    .route('/', stageRoutes(standIn))
    .all('*', () => {
      throw new ApiError(404, 0, '404: Not Found, or a route that the playground lacks');
    });
}

export function restApi(standIn: StandIn) {
  return new Hono<Env>()
    .use(async (c, next) => {
      const route = routeOf(c);
      const interaction = standIn.interaction(TOKEN_IN_PATH.exec(route)?.[1] ?? '');
      c.set('interaction', interaction);
      const failure = standIn.faults.answer(`${c.req.method} ${route}`);
      if (!failure) await next();
      // A client tries again after a 429 or 5xx, so only other faults end the wait for its answer.
      else if (interaction && failure.status < 500 && failure.status !== 429) {
        interaction.refusal = `a planned fault with status ${failure.status}`;
      }
      interaction?.changed();
      return failure;
    })
    .route('/', interactionRoutes(standIn))
    .route('/', botRoutes(standIn))
    .onError((error, c) => {
      if (!(error instanceof ApiError)) throw error;
      const { status, code, message, violation } = error;
      const interaction = c.get('interaction');
      if (violation) {
        const subject =
          interaction?.action.title ?? `${c.req.method} ${routeOf(c).replace(TOKEN_IN_PATH, '')}`;
        standIn.violate(`${subject}: ${message} (${code})`);
        if (interaction) interaction.refusal = `${message} (${code})`;
      }
      return Response.json({ code, message }, { status });
    });
}
