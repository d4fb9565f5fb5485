import { PermissionFlagsBits as Permission } from 'discord.js';
import { Hono } from 'hono';
import { z } from 'zod';
import { ApiError, check, expectedError } from '../rules/check.ts';
import { readSubmission } from './requests.ts';
import type { StandIn } from './stand-in.ts';
import { BOT, botMay } from './world.ts';

const stageRequest = z.object({
  channel_id: z.string().nullish(),
  suppress: z.boolean().nullish(),
  request_to_speak_timestamp: z.iso.datetime({ offset: true }).nullish(),
});

/** How the bot becomes a speaker on a stage, or asks to. */
export function stageRoutes(standIn: StandIn): Hono {
  return new Hono().patch('/guilds/:guild/voice-states/:who{(?:@|%40)me}', async (c) => {
    const sent = check(stageRequest, (await readSubmission(standIn, c.req)).json);
    const guild = standIn.guilds.get(c.req.param('guild'));
    if (guild?.bot !== 'present') throw expectedError(404, 10004, 'Unknown Guild');
    const state = guild.voiceStates.get(BOT.id);
    if (!state || (sent.channel_id && sent.channel_id !== state.channel.id)) {
      throw expectedError(404, 10065, 'Unknown Voice State');
    }
    const { channel } = state;
    if (!channel.stage) throw new ApiError(400, 50024, 'Cannot execute action on this channel type');
    const { suppress, request_to_speak_timestamp: requestedAt } = sent;
    if (
      (suppress === false && !botMay(channel, Permission.MuteMembers)) ||
      (requestedAt && !botMay(channel, Permission.RequestToSpeak))
    ) {
      throw expectedError(403, 50013, 'Missing Permissions');
    }
    standIn.voice.update(guild, BOT.id, {
      ...(requestedAt !== undefined && { requestedToSpeakAt: requestedAt }),
      ...(suppress === true && { suppress }),
      ...(suppress === false && { suppress, requestedToSpeakAt: null }),
    });
    return c.body(null, 204);
  });
}
