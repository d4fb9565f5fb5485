// What is done for a member who asks for music that the server does not have.
import { changeIdOf } from '../../actions/context.ts';
import { card, type Message } from '../../discord/replies/message.ts';
import { fitAttachment } from '../../files/attachments.ts';
import { unmatchedToCsv } from '../../files/write-unmatched.ts';
import { withRequest } from '../../music/wanted.ts';
import { TRACKS_SAMPLED } from '../../player/audible-sample.ts';
import type { Selection } from '../../player/selection.ts';
import { askedForMusic, type Missing, type Ways, waysCard } from '../../views/playback/missing.ts';
import { routes } from '../../views/shared/routes.ts';
import { audibleSample } from './audio-facts.ts';
import { type Context, findCatalog, isCurator, requireGuild } from './context.ts';
import { component, postComponent } from './define.ts';
import { mayAddStation, playableStations } from './radio.ts';
import { mayUpload } from './uploading.ts';

/** Puts the selection's tracks without audio on the wanted list. Null if it has none. */
export async function noteMissing(
  context: Context,
  { silent, silentCount }: Selection,
): Promise<Missing | null> {
  if (silentCount === 0) return null;
  const { store, settings, caller } = context;
  const tracks = silent.map(({ track }) => track);
  await store.wanted.change(requireGuild(context), (list) =>
    withRequest(list, tracks, changeIdOf(caller), settings.MAX_WANTED_TRACKS),
  );
  const list = { name: 'no-audio.csv', data: unmatchedToCsv(silent) };
  const [file = null] = await fitAttachment(list, caller.attachmentLimit);
  return { tracks, count: silentCount, file, mayUpload: await mayUpload(context) };
}

/** Null unless the server has nothing at all to play. */
export async function waysToGetMusic(context: Context): Promise<Ways | null> {
  const [catalog, stations] = await Promise.all([findCatalog(context), playableStations(context)]);
  const hasLibrary = context.library.collections.length > 0;
  const mayHideAudio = hasLibrary && (catalog?.tracks ?? 0) > TRACKS_SAMPLED;
  if (stations.length > 0 || mayHideAudio || (await audibleSample(context, catalog)).length > 0) return null;
  const curates = await isCurator(context);
  return {
    mayUpload: await mayUpload(context),
    mayAddStation: await mayAddStation(context),
    mayScan: curates && hasLibrary,
    mayAskCurators: !curates && context.caller.mayPost,
    whyNoLibrary: context.library.whyNoCollections,
  };
}

export const missingComponents = [
  postComponent(routes.askForMusic, async (_, { caller }) => ({ message: askedForMusic(caller) })),
  component(routes.getMusic, async (_, context): Promise<Message> => {
    const ways = await waysToGetMusic(context);
    return ways
      ? waysCard({ ...ways, mayAskCurators: false })
      : card('done', 'This server has music by now. `/play` suggests it.');
  }),
];
