import pMap from 'p-map';
import type { TargetMessage } from '../discord/interactions/handlers.ts';
import { isPlayableName } from '../library/formats.ts';
import { linksIn, linkTrack } from '../music/links/own-track.ts';
import { linkKeyOf, parseServiceLink } from '../music/links/service-links.ts';
import { Refusal } from '../support/errors.ts';
import { formatNumber } from '../support/words.ts';
import { LOOKUPS_AT_ONCE, NotATrack, resolveLink } from './lookup/link.ts';
import { addByIds, addOne, addSeveral, tracksOnButtons } from './shared/adding.ts';
import { type Context, findCatalog } from './shared/context.ts';
import { messageCommand } from './shared/define.ts';

const MAX_LINKS = 25;

const keyOf = (link: string): string => linkKeyOf(link) ?? link;

/** Each once. Beside links to music services, the others are taken for pictures and the like. */
function musicLinksOf({ content, embeds, otherText }: TargetMessage): string[] {
  const written = linksIn(content);
  // A bot's post may have its link only in an embed or a component, among links to its own pages.
  const inEmbeds = embeds.flatMap(({ url = '' }) => linksIn(url));
  const isMusic = (link: string) => parseServiceLink(link) || isPlayableName(new URL(link).pathname);
  const all =
    [written, inEmbeds, linksIn(otherText)]
      .map((links) => links.filter(isMusic))
      .find((links) => links.length > 0) ?? (written.length > 0 ? written : inEmbeds);
  return [...new Map(all.map((link) => [keyOf(link), link])).values()];
}

function leftOutNote([first, ...others]: NotATrack[]): string | false {
  if (!first) return false;
  return others.length === 0
    ? `The link to ${first.target} was left out. /playlist import takes such a list as a file.`
    : `${others.length + 1} links that are not to tracks were left out. /playlist import takes such lists as files.`;
}

async function addLinks(context: Context, links: string[], embeds: TargetMessage['embeds']) {
  const catalog = await findCatalog(context);
  const resolve = (link: string) => {
    const preview = embeds.find(({ url }) => url && keyOf(url) === keyOf(link));
    return resolveLink(context, catalog, linkTrack(link, null), preview).catch((error: unknown) => {
      if (error instanceof NotATrack) return error;
      throw error;
    });
  };
  const outcomes = await pMap(links.slice(0, MAX_LINKS), resolve, { concurrency: LOOKUPS_AT_ONCE });
  const refused = outcomes.filter((outcome) => outcome instanceof NotATrack);
  const found = outcomes.flatMap((outcome) => (outcome instanceof NotATrack ? [] : outcome));
  if (!found[0]) throw refused[0];
  if (links.length === 1) return addOne(context, null, found[0]);
  const tracks = found.map(({ track }) => track);
  const unread =
    links.length > MAX_LINKS &&
    `Only the first ${MAX_LINKS} of its ${formatNumber(links.length)} links were read.`;
  return addSeveral(context, tracks, { notes: [leftOutNote(refused), unread] });
}

export const addToPlaylist = messageCommand({
  name: 'Add to playlist',
  worksInDms: true,
  async run(message, context) {
    // The bot's own cards name their tracks in their Add buttons. A Listen link may be only a search.
    const shown = tracksOnButtons(message.buttonIds);
    if (shown.length > 0) return addByIds(context, shown);
    const links = musicLinksOf(message);
    if (links.length > 0) return addLinks(context, links, message.embeds);
    throw new Refusal('That message has no link. To add a track by its name, use /playlist add.');
  },
});
