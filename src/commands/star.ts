import { changeIdOf } from '../actions/context.ts';
import { ensureRegistered } from '../actions/members/register.ts';
import { update } from '../discord/interactions/handlers.ts';
import { lines, relativeTime } from '../discord/replies/text.ts';
import type { Track } from '../music/tracks/track.ts';
import { trackCard } from '../views/catalog/track-card.ts';
import { REGISTERED_LINE } from '../views/playlists/changes.ts';
import { routes } from '../views/shared/routes.ts';
import { requireTrack, resolveTrack, suggestTracks, trackOption } from './lookup/track.ts';
import { type Context, requireGuild } from './shared/context.ts';
import { command, component } from './shared/define.ts';
import { cardFacts } from './shared/track-card.ts';

async function toggle(context: Context, track: Track) {
  const { store, caller, settings } = context;
  const isNew = await ensureRegistered(context, caller);
  const isStarred = await store.stars.toggle(
    { guildId: requireGuild(context), userId: caller.userId, trackId: track.id },
    changeIdOf(caller),
  );
  await context.starCounts.fresh(requireGuild(context));
  const fades = relativeTime(new Date(Date.now() + settings.STAR_TTL_SECONDS * 1000));
  const note = lines(
    isStarred ? `Starred. It counts in \`/tracks hot\`, and fades ${fades}.` : 'Your star is taken back.',
    isNew && REGISTERED_LINE,
  );
  return trackCard({ ...(await cardFacts(context, track)), note });
}

export const star = command({
  name: 'star',
  summary: 'Star a track for a while, or take your star back',
  example: 'track:Waterloo',
  options: { track: trackOption },
  autocomplete: { track: suggestTracks },
  run: async ({ track }, context) => toggle(context, await resolveTrack(context, track)),
  components: [
    component(routes.star, async ([id], context) =>
      update(await toggle(context, await requireTrack(context, id))),
    ),
  ],
});
