import type { CommandGroup } from '../discord/interactions/handlers.ts';
import { MAX_OPTIONS } from '../discord/replies/message.ts';
import { searchList } from '../search/matching/list-search.ts';
import { allCommands, helpForCommand, helpForGroup, helpOverview } from '../views/shared/help.ts';
import { routes } from '../views/shared/routes.ts';
import { MAX_OFFERS, pickOne } from './lookup/ambiguous.ts';
import { typedText } from './lookup/typed-text.ts';
import { command, component } from './shared/define.ts';

/** Takes the commands late, since it is one of them. */
export function helpCommand(allGroups: () => CommandGroup<never>[]) {
  const topics = () =>
    allGroups().flatMap((group) => [...(group.commands.length > 1 ? [group] : []), ...group.commands]);
  const find = (typed: string, limit: number) =>
    searchList(topics(), typed.replace(/^\//, ''), ({ name }) => name, limit);
  return command({
    name: 'help',
    summary: 'Show what the bot can do',
    example: 'command:playlist add',
    options: { command: typedText('A command to explain').optional() },
    autocomplete: {
      command: async (typed) =>
        find(typed, MAX_OPTIONS).hits.map(({ name }) => ({ name: `/${name}`, value: name })),
    },
    async run({ command: typed }, { caller, commandIds }) {
      if (!typed)
        return helpOverview(
          { isInServer: caller.guildId !== null, isAdmin: caller.managesServer },
          commandIds,
        );
      const offerOf = ({ name }: { name: string }) => ({ label: `/${name}`, value: name });
      const topic = pickOne(
        'command',
        typed,
        find(typed, MAX_OFFERS),
        offerOf,
        '/help alone leads to them all.',
      );
      return 'commands' in topic ? helpForGroup(topic, commandIds) : helpForCommand(topic, commandIds);
    },
    components: [
      component(routes.allCommands, async (_, { commandIds }) => allCommands(allGroups(), commandIds)),
    ],
  });
}
