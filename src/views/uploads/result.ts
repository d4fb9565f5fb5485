import {
  type Job,
  type UploadedTrack,
  type UploadFault,
  type UploadOutcome,
  uploadedTracksOf,
} from '../../data/jobs/types.ts';
import { fitToLimits } from '../../discord/replies/fit.ts';
import { button, card, type Message, row } from '../../discord/replies/message.ts';
import { bold, lines, subtext } from '../../discord/replies/text.ts';
import { UNKNOWN_ARTIST } from '../../music/tracks/credits.ts';
import { formatNumber, pluralize } from '../../support/words.ts';
import { routes } from '../shared/routes.ts';
import { playButton, trackName } from '../shared/track-text.ts';
import { RIGHT_TO_SHARE } from './form.ts';

const MAX_FILE_NAME = 80;

const OUTCOMES: Record<UploadedTrack['outcome'], (track: string) => string> = {
  added: (track) => `Uploaded ${track}, and added it to the catalogue.`,
  attached: (track) => `Uploaded ${track}, which the catalogue had without audio.`,
  replaced: (track) => `Uploaded ${track}, in place of the audio that it had.`,
  repeated: (track) => `That file is already here as ${track}, so it was not stored again.`,
  hasAudio: (track) =>
    `${track} already has audio, so the file was not stored. Only a curator can replace audio.`,
};

const FAULTS: Record<UploadFault, (file: string, limit: number) => string> = {
  notAudio: (file) => `${file} is not audio. Upload a file such as mp3, m4a, FLAC, Ogg or WAV.`,
  damaged: (file) => `${file} is damaged, or was cut short. Try another copy of it.`,
  tooSlow: (file) => `${file} took too long to convert. Save it as mp3, and try again.`,
  needsFfmpeg: (file) =>
    `${file} is not plain Ogg Opus, and all other audio needs ffmpeg. Whoever hosts the bot can install it for the worker.`,
  tooLong: (file, limit) =>
    `${file} is too long: the limit is ${pluralize(limit, 'minute')}. Upload it in parts.`,
  tooLarge: (file, limit) =>
    `${file} is too large: the limit is ${formatNumber(limit)} MB. Save it as mp3, and try again.`,
  badNames: (file, limit) =>
    `${file} needs an artist and a title of at most ${pluralize(limit, 'character')}. Give them with \`/upload\`.`,
  serverFull: (file, limit) =>
    `${file} does not fit: this server's uploads have a limit of ${formatNumber(limit)} MB. A curator can make room with \`/catalog uploads\`.`,
  hostFull: (file, limit) =>
    `${file} does not fit: the uploads of all servers have a limit of ${formatNumber(limit)} MB. Whoever hosts the bot can raise MAX_UPLOADS_MB.`,
};

const outcomeText = (file: UploadOutcome, width: number): string =>
  'fault' in file
    ? FAULTS[file.fault](bold(file.fileName, Math.min(width, MAX_FILE_NAME)), file.limit)
    : OUTCOMES[file.outcome](trackName(file.track, width));

export function uploadResult(job: Job, files: UploadOutcome[]): Message {
  const tracks = uploadedTracksOf(job);
  const stored = tracks.filter(({ uploadId }) => uploadId);
  const [only] = tracks.length === 1 ? tracks : [];
  return fitToLimits((width) =>
    card(
      stored.length === files.length ? 'done' : 'trouble',
      lines(
        ...files.map((file) => outcomeText(file, width)),
        stored.some(({ track }) => track.artist === UNKNOWN_ARTIST) &&
          subtext('Neither the tags nor the name of the file gave an artist. `/upload` can take one.'),
        stored.length > 0 && subtext(RIGHT_TO_SHARE),
      ),
      tracks.length > 0 &&
        row(
          only ? playButton('track', only.track.id) : playButton('upload', job.id),
          button(
            'Add to playlist',
            only ? routes.add.id(only.track.id, null) : routes.addAll.id('upload', job.id),
          ),
          stored.length > 0 && button('Undo', routes.undoUpload.id(job.id)),
        ),
    ),
  );
}
