import { TRACK_GONE } from '../../actions/catalog/hand-edits.ts';
import { parseTrackId } from '../../music/ids.ts';
import type { Track } from '../../music/track.ts';
import { Refusal } from '../../support/errors.ts';
import { routes } from '../../views/routes.ts';
import { type TrackCard, trackCard } from '../../views/tracks.ts';
import { type Context, serverOf } from '../context.ts';
import { command, control, postControl } from '../define.ts';
import { resolveTrack, suggestTracks, trackById, trackOption } from '../lookup/track.ts';

export async function cardFacts(context: Context, track: Track): Promise<TrackCard> {
  const guildId = serverOf(context);
  const [stars, isStarred] = await Promise.all([
    context.starCounts.exact(guildId),
    context.store.stars.has({ guildId, userId: context.caller.userId, trackId: track.id }),
  ]);
  return { track, stars: stars.get(track.id) ?? 0, isStarred };
}

export const tracksInfo = command({
  name: 'tracks info',
  summary: 'Show a track, with its listen link',
  example: 'track:Waterloo',
  options: { track: trackOption },
  suggest: { track: suggestTracks },
  run: async ({ track }, context) => trackCard(await cardFacts(context, await resolveTrack(context, track))),
  controls: [
    control(routes.track, async ([inButton], context, { selected }) => {
      const id = inButton ?? parseTrackId(selected);
      if (!id) throw new Refusal(TRACK_GONE);
      return trackCard(await cardFacts(context, await trackById(context, id)));
    }),
    postControl(routes.postTrack, async ([id], context) => {
      const facts = await cardFacts(context, await trackById(context, id));
      return {
        message: trackCard({ ...facts, isStarred: false, postedBy: context.caller }),
      };
    }),
  ],
});
