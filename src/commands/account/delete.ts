import { changeIdOf } from '../../actions/context.ts';
import { eraseMember } from '../../actions/members/erase.ts';
import { update } from '../../discord/interactions/handlers.ts';
import { button, card, row } from '../../discord/replies/message.ts';
import { lines, subtext } from '../../discord/replies/text.ts';
import { timeOf } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { pluralize } from '../../support/words.ts';
import { routes } from '../../views/shared/routes.ts';
import { command, component } from '../shared/define.ts';

export const accountDelete = command({
  name: 'account delete',
  summary: 'Erase everything the bot keeps about you',
  async run(_, { store, caller }) {
    const playlists = pluralize((await store.playlists.ownedBy(caller.userId)).length, 'playlist');
    return card(
      'trouble',
      lines(
        `Delete your account, with your ${playlists}, your stars and your undo history, in every server? **This cannot be undone.**`,
        subtext(
          "Tracks that you added to others' playlists stay, without your name. So do your uploads, unless you delete them first from `/account show`. `/account export` gives you a copy first.",
        ),
      ),
      row(
        button('Delete everything', routes.deleteAccount.id(caller.userId), { style: 'Danger' }),
        button('Keep my account', routes.keep.id()),
      ),
    );
  },
  components: [
    component(routes.deleteAccount, async ([asked], { store, caller }) => {
      if (asked !== caller.userId)
        throw new Refusal('That question was for someone else. /account delete erases your own data.');
      // A repeat of this click must not take an account that was made after it.
      const registeredAt = (await store.users.find(caller.userId))?.registeredAt;
      if (!registeredAt || registeredAt <= timeOf(changeIdOf(caller)))
        await eraseMember(store, caller.userId);
      return update(
        card(
          'done',
          'Your account is deleted, with everything that named you. You are welcome back with `/register`.',
        ),
      );
    }),
    component(routes.keep, async () => update(card('plain', 'Nothing was deleted.'))),
  ],
});
