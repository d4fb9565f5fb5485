import { fitToLimits } from '../../discord/replies/fit.ts';
import { type Button, button, card, type Message, row, withPicture } from '../../discord/replies/message.ts';
import { escapeText, heading, joinWithDots, lines, memberName, subtext } from '../../discord/replies/text.ts';
import { artistIdOf, type UploadId, type UserId } from '../../music/ids.ts';
import { ownLink } from '../../music/links/links.ts';
import { albumOf } from '../../music/tracks/album.ts';
import { artistsOf, creditOf } from '../../music/tracks/credits.ts';
import { formatLength } from '../../music/tracks/lengths.ts';
import { listedGenres, type Track } from '../../music/tracks/track.ts';
import { clip } from '../../support/clip.ts';
import { pluralize } from '../../support/words.ts';
import { positionText } from '../shared/differences.ts';
import { OPENING } from '../shared/paging.ts';
import { OPEN, routes } from '../shared/routes.ts';
import { listenOffer, playButton } from '../shared/track-text.ts';
import { uploadButton } from '../uploads/form.ts';
import { manageUploadButton } from '../uploads/stored.ts';
import type { AudioFacts } from './cover.ts';

const MAX_ARTIST_BUTTONS = 5;
const MAX_ARTIST_LABEL = 40;

export interface TrackCard extends AudioFacts {
  track: Track;
  stars: number;
  mayUpload: boolean;
  deletableUpload: UploadId | null;
  isStarred?: boolean;
  note?: string;
  postedBy?: { userId: UserId; name: string };
}

/** A sole artist is reached by the credit's id, which works while a catalogue waits for its rebuild too. */
function artistButtons(track: Track): Button[] {
  const to = (artist: string) => routes.artistTracks.id(artistIdOf(artist), ...OPENING);
  const artists = artistsOf(track);
  if (artists.length === 1) return [button('More by this artist', to(track.artist))];
  return artists
    .slice(0, MAX_ARTIST_BUTTONS)
    .map((artist) => button(`More by ${clip(artist, MAX_ARTIST_LABEL)}`, to(artist)));
}

export function trackCard(shown: TrackCard): Message {
  const { track, stars, isStarred, note, postedBy, mayPlay, cover, mayUpload, deletableUpload } = shown;
  const listen = listenOffer(track);
  const album = albumOf(track);
  const artists = artistButtons(track);
  const link = ownLink(track) ? 'opens its link' : 'searches for it';
  return fitToLimits((width) =>
    card(
      note ? 'done' : 'plain',
      note,
      withPicture(
        lines(
          heading(escapeText(track.title, width)),
          joinWithDots(
            escapeText(creditOf(track), width),
            track.album && escapeText(track.album, width),
            String(track.year ?? ''),
          ),
          joinWithDots(
            listedGenres(track)
              .map((genre) => escapeText(genre, width))
              .join(', '),
            positionText(track),
            track.seconds !== null && formatLength(track.seconds),
            stars > 0 && `★ ${pluralize(stars, 'star')}`,
          ),
          listen.text,
          subtext(
            postedBy
              ? `Posted by ${memberName(postedBy.userId, postedBy.name)}`
              : `${mayPlay ? 'Play starts it in your voice channel' : 'The bot has no audio for it'}. Listen ${link}.`,
          ),
        ),
        track.cover ?? cover,
        'Cover',
      ),
      row(
        mayPlay ? playButton('track', track.id) : button('Ask for it', routes.play.id('track', track.id)),
        button('Add', routes.add.id(track.id, null), { style: 'Primary' }),
        button('Add to…', routes.addTo.id(track.id, 0, OPEN)),
        button(isStarred ? 'Unstar' : 'Star', routes.star.id(track.id)),
        listen.button,
      ),
      artists.length > 1 && row(...artists),
      row(
        artists.length === 1 && artists[0],
        album && button('Album', routes.albumTracks.id(album.id, ...OPENING)),
        !postedBy && button('Post to channel', routes.postTrack.id(track.id)),
        !postedBy && mayUpload && uploadButton('Upload', track.id),
        !postedBy && deletableUpload && manageUploadButton(deletableUpload),
      ),
    ),
  );
}
