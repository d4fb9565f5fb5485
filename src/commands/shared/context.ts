import type { HandEdit } from '../../actions/catalog/hand-edits.ts';
import { changeIdOf, type Deps } from '../../actions/context.ts';
import type { LinkLookup } from '../../actions/links/lookup.ts';
import type { StarCounts } from '../../data/catalog/star-counts.ts';
import type { Caller } from '../../discord/interactions/caller.ts';
import type { MemberDirectory } from '../../discord/member-directory.ts';
import type { JobQueue } from '../../jobs/queue.ts';
import type { Library } from '../../library/library.ts';
import type { StationDirectory } from '../../library/web/directory.ts';
import { type FilledCatalog, isFilled } from '../../music/catalog.ts';
import type { GuildId } from '../../music/ids.ts';
import type { AudibleSamples } from '../../player/audible-sample.ts';
import type { Players } from '../../player/players.ts';
import type { CatalogSearch } from '../../search/catalog-search.ts';
import { Refusal } from '../../support/errors.ts';

export interface Context extends Deps {
  search: CatalogSearch;
  starCounts: StarCounts;
  jobQueue: JobQueue;
  members: MemberDirectory;
  links: LinkLookup;
  /** Discord's id of each top-level command, for mentioning it. */
  commandIds: ReadonlyMap<string, string>;
  players: Players;
  audibleSamples: AudibleSamples;
  directory: StationDirectory;
  /** Of the caller's server. */
  library: Library;
  /** Its path, if the host has it. */
  ffmpeg: string | null;
  caller: Caller;
}

export function requireGuild({ caller }: Context): GuildId {
  if (caller.guildId) return caller.guildId;
  throw new Refusal(
    'That needs a server: each has its own catalogue, and a DM has none. Your playlists work here too: /playlist list.',
  );
}

export async function isCurator(context: Context): Promise<boolean> {
  const { managesServer, roleIds } = context.caller;
  return (
    managesServer ||
    roleIds.includes((await context.store.guilds.byId(requireGuild(context)))?.curatorRole ?? '')
  );
}

/** Checked by the bot on every use, since a server can open the command to anyone. */
export async function requireCurator(context: Context): Promise<GuildId> {
  const guildId = requireGuild(context);
  if (await isCurator(context)) return guildId;
  throw new Refusal(
    'Managing the catalogue needs the Manage Server permission, or the role named with /catalog curators. Ask an admin.',
  );
}

export const authorizeHandEdit = async (context: Context): Promise<HandEdit> => ({
  guildId: await requireCurator(context),
  id: changeIdOf(context.caller),
});

/** Null in a DM, and where the catalogue is empty. */
export async function findCatalog({ store, caller }: Context): Promise<FilledCatalog | null> {
  const catalog = caller.guildId && (await store.catalogs.current(caller.guildId));
  return catalog && isFilled(catalog) ? catalog : null;
}

export async function requireCatalog(context: Context): Promise<FilledCatalog> {
  requireGuild(context);
  const catalog = await findCatalog(context);
  if (catalog) return catalog;
  const who = context.caller.managesServer ? 'Fill it' : 'An admin can fill it';
  throw new Refusal(
    `This server's catalogue is empty. ${who} with /catalog import, from a CSV file or a playlist export, or with /upload.`,
  );
}

/** For what a catalogue of an older layout cannot show. */
export async function refuseIfOutdated({ store }: Context, { catalogId }: FilledCatalog): Promise<void> {
  if (!(await store.layouts.isOutdated(catalogId))) return;
  throw new Refusal(
    'This catalogue is being upgraded to show albums and each artist of a track. Try again in a few minutes; /artists and /tracks search work meanwhile.',
  );
}

export async function requireUpgradedCatalog(context: Context): Promise<FilledCatalog> {
  const catalog = await requireCatalog(context);
  await refuseIfOutdated(context, catalog);
  return catalog;
}
