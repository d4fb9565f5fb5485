import { readFile } from 'node:fs/promises';
import { clusterInfo } from '../data/cassandra/cluster.ts';
import { button, card, row } from '../discord/replies/message.ts';
import { escapeText, lines, subtext } from '../discord/replies/text.ts';
import { packagePath, VERSION } from '../support/package.ts';
import { routes } from '../views/shared/routes.ts';
import { command, component } from './shared/define.ts';

/** In two parts, since it is longer than a message may be. */
const privacyPolicy = async (): Promise<string[]> =>
  (await readFile(packagePath('docs/privacy.md'), 'utf8')).split(/^(?=## Who sees it)/m);

export const about = command({
  name: 'about',
  summary: 'Show the version, the database and the privacy policy',
  async run(_, { store, settings }) {
    const cluster = await clusterInfo(store.db);
    const contact = settings.OPERATOR_CONTACT
      ? escapeText(settings.OPERATOR_CONTACT)
      : "this server's admins, who know its host";
    return card(
      'plain',
      lines(
        `### playlist-bot ${VERSION}`,
        "A music catalogue for each server, and playlists to build and hear together. It plays only its host's own music.",
        subtext(`Cassandra ${escapeText(cluster.version)}, cluster ${escapeText(cluster.name, 100)}`),
      ),
      lines(
        '**Privacy.** The bot keeps your Discord id with the playlists, stars and requests that you make. It reads no message but one that you hand it, and hears nobody in voice. `/account export` gives you a copy; `/account delete` erases it.',
        `Questions and problems go to ${contact}.`,
      ),
      row(button('Privacy policy', routes.privacy.id())),
    );
  },
  components: [
    component(routes.privacy, async () =>
      card(
        'plain',
        (await privacyPolicy())[0],
        row(button('Who sees it, and your choices', routes.privacyRest.id())),
      ),
    ),
    component(routes.privacyRest, async () => card('plain', (await privacyPolicy())[1])),
  ],
});
