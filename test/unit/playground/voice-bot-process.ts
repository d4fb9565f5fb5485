import { fork } from 'node:child_process';
import { on, once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';

/** Starts voice-bot.ts. `ask` gives it one of its orders, and resolves to the result. */
export async function startVoiceBot({ apiUrl, token }) {
  const child = fork(fileURLToPath(new URL('voice-bot.ts', import.meta.url)), [apiUrl, token], {
    execArgv: ['--import', 'tsx'],
  });
  const exited = once(child, 'exit');
  await once(child, 'message');
  let asked = 0;

  async function ask(order, ...args) {
    const id = ++asked;
    child.send({ id, order, args });
    for await (const [answer] of on(child, 'message')) if (answer.id === id) return answer.result;
  }
  const until = (order, ...args) => expect.poll(() => ask(order, ...args), { timeout: 10_000, interval: 10 });

  return {
    ask,
    until,
    async join(channel, options = {}) {
      await until('knows', channel.id).toBe(true);
      await ask('join', channel.guild.id, channel.id, options);
    },
    async kill() {
      child.kill('SIGKILL');
      await exited;
    },
  };
}
