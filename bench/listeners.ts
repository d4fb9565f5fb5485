// What the benchmarks of sound share.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type { Ear } from '../test/support/discord-driver/ear.ts';
import type { BareOrder } from './bare-player.ts';
import type { Rig } from './rig.ts';

/** Noise, since a pure tone is easier to encode than music. */
export const NOISY = ['-af', "aeval='val(ch)+0.2*(random(0)-0.5)':c=same"];

/** The longest wait between two frames, beyond the 20 ms that one lasts. */
export const longestGap = ({ frames }: Ear): number =>
  frames.reduce((longest, { at }, index) => Math.max(longest, at - (frames[index - 1]?.at ?? at) - 20), 0);

/** Each has an admin who listens. An undefined id is a new one. */
export function serversOf({ discord }: Rig, ids: (string | undefined)[]) {
  return ids.map((id) => {
    const guild = discord.guild({ id });
    const [channel, member] = [guild.voiceChannel(), guild.member({ admin: true })];
    return { guild, channel, member, ear: member.joinVoice(channel) };
  });
}

export type Server = ReturnType<typeof serversOf>[number];

export const newServers = (rig: Rig, count: number): Server[] => serversOf(rig, Array(count).fill(undefined));

export async function untilQuiet(servers: Server[]): Promise<void> {
  const lastSoundAt = () => Math.max(...servers.map(({ ear }) => ear.frames.at(-1)?.at ?? 0));
  while (performance.now() - lastSoundAt() < 1000) await sleep(200);
}

/** It knows only the servers that are there when it starts. */
export async function startBareScript(rig: Rig) {
  const script = fork(fileURLToPath(new URL('bare-player.ts', import.meta.url)), { env: rig.env });
  await once(script, 'message');
  return {
    pid: script.pid as number,
    play: ({ guild, channel }: Server, paths: string[]) =>
      script.send({ guildId: guild.id, channelId: channel.id, paths } satisfies BareOrder),
    async stop() {
      script.disconnect();
      await once(script, 'exit');
    },
  };
}
