import { TRACK_GONE } from '../../actions/catalog/hand-edits.ts';
import { parseTrackId } from '../../music/ids.ts';
import { Refusal } from '../../support/errors.ts';
import { trackCard } from '../../views/catalog/track-card.ts';
import { routes } from '../../views/shared/routes.ts';
import { requireTrack, resolveTrack, suggestTracks, trackOption } from '../lookup/track.ts';
import { command, component, postComponent } from '../shared/define.ts';
import { cardFacts } from '../shared/track-card.ts';

export const tracksInfo = command({
  name: 'tracks info',
  summary: 'Show a track, with its listen link',
  example: 'track:Waterloo',
  options: { track: trackOption },
  autocomplete: { track: suggestTracks },
  run: async ({ track }, context) => trackCard(await cardFacts(context, await resolveTrack(context, track))),
  components: [
    component(routes.track, async ([inButton], context, { selected }) => {
      const id = inButton ?? parseTrackId(selected);
      if (!id) throw new Refusal(TRACK_GONE);
      return trackCard(await cardFacts(context, await requireTrack(context, id)));
    }),
    postComponent(routes.postTrack, async ([id], context) => {
      const facts = await cardFacts(context, await requireTrack(context, id));
      return {
        message: trackCard({ ...facts, isStarred: false, postedBy: context.caller }),
      };
    }),
  ],
});
