import pMap from 'p-map';
import { button, card, row } from '../../discord/replies/message.ts';
import { joinWithDots, lines, relativeTime, subtext } from '../../discord/replies/text.ts';
import { pluralize } from '../../support/words.ts';
import { OPEN, routes } from '../../views/shared/routes.ts';
import { command } from '../shared/define.ts';
import { ownUploads } from '../shared/stored-uploads.ts';

export const accountShow = command({
  name: 'account show',
  summary: 'Show what the bot keeps about you',
  async run(_, context) {
    const { store, caller } = context;
    const { userId } = caller;
    const [user, owned, invited, stars, uploads] = await Promise.all([
      store.users.find(userId),
      store.playlists.ownedBy(userId),
      store.playlists.sharedWith(userId),
      store.stars.ofMember(userId),
      ownUploads(context),
    ]);
    const sizes = await pMap(owned, (playlist) => store.entries.size(playlist), { concurrency: 4 });
    const entries = sizes.reduce((sum, size) => sum + size.entries, 0);
    const since = user?.registeredAt ? ` ${relativeTime(user.registeredAt)}` : '';
    return card(
      'plain',
      lines(
        '### Your account',
        user
          ? `Registered${since}.`
          : 'You are not registered. Your first playlist or star registers you, and so does `/register`.',
        joinWithDots(
          pluralize(owned.length, 'playlist'),
          pluralize(entries, 'entry', 'entries'),
          pluralize(stars.length, 'star'),
          pluralize(invited.length, 'invitation'),
          uploads.length > 0 && `${pluralize(uploads.length, 'upload')} in this server`,
        ),
        subtext('`/account export` gives you a copy, and `/account delete` erases it.'),
      ),
      row(
        button('Playlists', routes.playlists.id(null, 0, OPEN)),
        uploads.length > 0 && button('Uploads', routes.uploads.id('own', 0, OPEN)),
        button('Privacy policy', routes.privacy.id()),
      ),
    );
  },
});
