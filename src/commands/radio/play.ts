import { splitAtDash } from '../../files/cells/names.ts';
import { derivedTrackId } from '../../music/ids.ts';
import { songKeyOf } from '../../music/station.ts';
import { UNKNOWN_ARTIST } from '../../music/tracks/credits.ts';
import { withAllFields } from '../../music/tracks/track.ts';
import { Refusal } from '../../support/errors.ts';
import { routes } from '../../views/shared/routes.ts';
import { checkedOwnTrack } from '../lookup/addable.ts';
import { inCatalogOrOwn } from '../lookup/link.ts';
import { resolveStation, suggestStations } from '../lookup/station.ts';
import { typedText } from '../lookup/typed-text.ts';
import { addOne } from '../shared/adding.ts';
import { findCatalog } from '../shared/context.ts';
import { command, component } from '../shared/define.ts';
import { findPlayer } from '../shared/playback.ts';
import { playStation } from '../shared/radio.ts';

export const radioPlay = command({
  name: 'radio play',
  summary: 'Play a station in your voice channel',
  example: 'station:Jazz',
  options: { station: typedText("One of this server's stations") },
  autocomplete: { station: suggestStations },
  run: async ({ station }, context) => playStation(context, await resolveStation(context, station)),
  components: [
    component(routes.addSong, async ([key], context) => {
      const song = findPlayer(context)?.recentSongs.find((each) => songKeyOf(each) === key);
      if (!song) throw new Refusal('The bot no longer knows that song. /playlist add takes it by its name.');
      const split = splitAtDash(song);
      const names = split?.artist && split.title ? split : { artist: UNKNOWN_ARTIST, title: song };
      const own = withAllFields({ id: derivedTrackId({ ...names, album: null }), ...names });
      const addable = await inCatalogOrOwn(
        context,
        await findCatalog(context),
        checkedOwnTrack(context, own),
      );
      return addOne(context, null, addable);
    }),
  ],
});
