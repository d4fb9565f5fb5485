import { createRest, fetchApplication, inviteLink } from '../discord/application.ts';
import { Refusal } from '../support/errors.ts';
import { createLog } from '../support/log.ts';
import type { Settings } from '../support/settings.ts';
import { bootstrap } from './shared/bootstrap.ts';
import { runBot } from './shared/run-bot.ts';
import { runUntilStopped, untilAborted } from './shared/shutdown.ts';

export const onlineMessage = (applicationId: string): string =>
  `The bot is ready. Invite it to a server: ${inviteLink(applicationId)}`;

export const bot = (given: Settings): Promise<void> =>
  runUntilStopped(async (defer, signal) => {
    if (!given.DISCORD_TOKEN)
      throw new Refusal('The bot needs DISCORD_TOKEN. To try it without one, run playlist-bot start.');
    const application = await fetchApplication(createRest(given), signal);
    const deps = await bootstrap(given, { redis: true, signal }, defer);
    const { failed } = await runBot(
      deps,
      application.id,
      createLog(deps.settings).child({ role: 'bot' }),
      defer,
      signal,
    );
    console.log(onlineMessage(application.id));
    await Promise.race([untilAborted(signal), failed]);
  });
