import { writeTimeOf } from '../../actions/context.ts';
import { update } from '../../discord/interactions/handlers.ts';
import { roleOption } from '../../discord/interactions/options.ts';
import { button, card, row } from '../../discord/replies/message.ts';
import { lines } from '../../discord/replies/text.ts';
import type { GuildId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { routes } from '../../views/shared/routes.ts';
import { type Context, requireGuild } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';

function requireManager(context: Context): GuildId {
  const guildId = requireGuild(context);
  if (context.caller.managesServer) return guildId;
  throw new Refusal('Naming curators needs the Manage Server permission. Ask an admin.');
}

const setRole = (context: Context, roleId: string | null) =>
  context.store.guilds.setCuratorRole(requireManager(context), roleId, writeTimeOf(context.caller));

function curatorsCard(guildId: GuildId, roleId: string | null | undefined) {
  if (!roleId)
    return card(
      'plain',
      'Only members with Manage Server can manage the catalogue. Run this again with a role to let its members do so too.',
    );
  const text = lines(
    `${roleId === guildId ? 'Everyone' : `<@&${roleId}>`} may manage the catalogue.`,
    'Discord hides `/catalog` from them until you show it: open **Server Settings → Integrations**, choose this bot, then **/catalog**, and add the role.',
  );
  return card('done', text, row(button('Remove curators', routes.dropCurators.id())));
}

export const catalogCurators = command({
  name: 'catalog curators',
  summary: 'Name a role that may manage the catalogue',
  example: 'role:@Curators',
  options: { role: roleOption().optional().describe('The role. Left out: show the present one') },
  async run({ role }, context) {
    const guildId = requireManager(context);
    if (role) await setRole(context, role);
    return curatorsCard(guildId, role ?? (await context.store.guilds.byId(guildId))?.curatorRole);
  },
  components: [
    component(routes.dropCurators, async (_, context) => {
      await setRole(context, null);
      return update(curatorsCard(requireGuild(context), null));
    }),
  ],
});
