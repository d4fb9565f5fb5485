import type { Fault } from '../../src/playground/stand-in/faults.ts';
import { type StandInServer, serveStandIn } from '../../src/playground/stand-in/server.ts';
import { BOT } from '../../src/playground/stand-in/world.ts';
import { TestGuild } from './discord-driver/guild.ts';
import { eventually } from './discord-driver/waiting.ts';

export type { Ear } from './discord-driver/ear.ts';
export type { TestGuild } from './discord-driver/guild.ts';
export type { Member } from './discord-driver/member.ts';
export type { Reply } from './discord-driver/reply.ts';
export type { TestVoiceChannel } from './discord-driver/voice-channel.ts';

/** Drives a stand-in that is already served, such as a playground's. */
export function driveDiscord(served: StandInServer) {
  const { standIn } = served;
  const { gateway } = standIn;
  const isConnected = () => gateway.connected.some(([, count]) => gateway.connected.length >= count);
  return {
    ...served,
    violations: standIn.violations,
    /** The bot's own user, for an option that takes a member. */
    bot: { id: BOT.id },
    guild: (options: { id?: string; name?: string } = {}) => new TestGuild(standIn, options),
    get commandPuts() {
      return standIn.commands.puts;
    },
    /** Fails the next requests that match, and counts them in `hits`. */
    fail: (fault: Fault) => standIn.faults.add(fault),
    announceShards(count: number) {
      gateway.shards = count;
    },
    /** Sets how long a bot that was killed stays in its voice channels. */
    keepGhosts(ms: number) {
      gateway.ghostMs = ms;
    },
    limitAttachments(bytes: number) {
      standIn.attachmentSizeLimit = bytes;
    },
    /** Drops the gateway at once, and resolves when the bot has resumed. Events in between are replayed. */
    dropGateway() {
      const expected = gateway.resumes + gateway.connected.length;
      gateway.drop();
      return eventually(
        () => gateway.resumes >= expected,
        () => 'The bot did not resume.',
      );
    },
    /** Resolves once all of the bot's shards are connected and it has commands. */
    botOnline: (timeout?: number) =>
      eventually(
        () => isConnected() && standIn.commands.runnable.size > 0,
        () => 'The bot is not online.',
        timeout,
      ),
    botOffline: (timeout?: number) =>
      eventually(
        () => gateway.connected.length === 0,
        () => 'The bot is still online.',
        timeout,
      ),
  };
}

/** A stand-in of the test's own, on a free port. */
export async function startDiscord() {
  return driveDiscord(await serveStandIn(0));
}

export type Discord = ReturnType<typeof driveDiscord>;
