import { uploadIdOf } from '../../library/uploads/audio.ts';
import type { Track } from '../../music/tracks/track.ts';
import type { TrackCard } from '../../views/catalog/track-card.ts';
import { audioFacts } from './audio-facts.ts';
import { type Context, requireGuild } from './context.ts';
import { mayDelete } from './stored-uploads.ts';
import { mayUpload } from './uploading.ts';

export async function cardFacts(context: Context, track: Track): Promise<TrackCard> {
  const guildId = requireGuild(context);
  const [stars, isStarred, audio] = await Promise.all([
    context.starCounts.recent(guildId),
    context.store.stars.has({ guildId, userId: context.caller.userId, trackId: track.id }),
    audioFacts(context, [track], { withCover: true }),
  ]);
  const uploadId = uploadIdOf(track.audio);
  const upload = uploadId && (await context.store.uploads.get({ guildId, id: uploadId }));
  return {
    track,
    stars: stars.get(track.id) ?? 0,
    isStarred,
    ...audio,
    mayUpload: !audio.mayPlay && (await mayUpload(context)),
    deletableUpload: upload && (await mayDelete(context, upload)) ? upload.id : null,
  };
}
