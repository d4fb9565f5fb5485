import { ensureRegistered } from '../actions/members/register.ts';
import { card, row } from '../discord/replies/message.ts';
import { browseButtons } from '../views/catalog/listings.ts';
import { command } from './shared/define.ts';

export const register = command({
  name: 'register',
  summary: 'Make your account. Your first playlist does it too',
  async run(_, context) {
    const isNew = await ensureRegistered(context, context.caller);
    return card(
      isNew ? 'done' : 'plain',
      `${isNew ? 'You are now registered.' : 'You are already registered.'} Find a track with \`/playlist add\`, and it goes into a playlist of yours.`,
      context.caller.guildId && row(...browseButtons()),
    );
  },
});
