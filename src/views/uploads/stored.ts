// The uploads that a server holds, and deleting them.
import { fitToLimits } from '../../discord/replies/fit.ts';
import { type Button, button, card, type Message, row, section } from '../../discord/replies/message.ts';
import {
  joinWithDots,
  lines,
  type MemberNames,
  memberName,
  relativeTime,
  subtext,
} from '../../discord/replies/text.ts';
import { type ChangeId, timeOf, type UploadId } from '../../music/ids.ts';
import type { Track } from '../../music/tracks/track.ts';
import type { Upload, Uploaders } from '../../music/uploads.ts';
import type { NumberedPage } from '../../support/paging.ts';
import { formatSize, pluralize } from '../../support/words.ts';
import { NAME_WIDTH } from '../playlists/changes.ts';
import { numberedButtons, rangeOf } from '../shared/paging.ts';
import { routes } from '../shared/routes.ts';
import { playButton, trackName } from '../shared/track-text.ts';

/** `track` is null for one that the catalogue no longer plays. */
export type ShownUpload = Upload & { track: Track | null };

export interface UploadRules {
  /** Null where the host has turned uploads off. */
  uploaders: Uploaders | null;
  used: number;
  left: number;
}

const UPLOADERS_TEXT: Record<Uploaders, string> = {
  nobody: 'Nobody may upload here. `/catalog uploads who:curators` opens it again.',
  curators: 'Only curators may upload here. `/catalog uploads who:everyone` opens it to all members.',
  everyone: 'Everyone may upload here. `/catalog uploads who:curators` takes that back.',
};

const nameOf = ({ track, edit }: ShownUpload, width: number): string => trackName(track ?? edit.after, width);

const rulesText = ({ uploaders, used, left }: UploadRules): string =>
  lines(
    uploaders ? UPLOADERS_TEXT[uploaders] : 'Whoever hosts the bot has turned uploads off.',
    `Uploads take ${formatSize(used)}, and ${formatSize(Math.max(0, left))} of room is left.`,
  );

export const manageUploadButton = (id: UploadId, label = 'Delete upload'): Button =>
  button(label, routes.manageUpload.id(id));

/** With `rules`, it is the curators' list of all. Without, it is a member's own. */
export function uploadList(
  page: NumberedPage<ShownUpload>,
  names: MemberNames,
  rules: UploadRules | null,
): Message {
  const factsOf = ({ id, uploadedBy, bytes, track }: ShownUpload, width: number) =>
    joinWithDots(
      rules && (uploadedBy ? memberName(uploadedBy, names.get(uploadedBy), width) : 'a former member'),
      relativeTime(timeOf(id)),
      formatSize(bytes),
      !track && 'not in the catalogue',
    );
  return fitToLimits((width) =>
    card(
      'plain',
      lines(
        rules ? '### Uploads' : '### Your uploads in this server',
        rules && rulesText(rules),
        subtext(joinWithDots(pluralize(page.total, 'upload'), rangeOf(page))),
      ),
      ...page.items.map((upload) =>
        section(
          lines(nameOf(upload, width), subtext(factsOf(upload, width))),
          manageUploadButton(upload.id, upload.track ? 'Delete' : 'Put back or delete'),
        ),
      ),
      numberedButtons(page, (number, tag) => routes.uploads.id(rules ? 'all' : 'own', number, tag)),
    ),
  );
}

const FOR_GOOD = 'The bot has no other copy. **This cannot be undone.**';

const deleteButtons = (of: 'upload' | 'job', id: ChangeId): Button[] => [
  button('Delete the audio', routes.deleteUpload.id(of, id), { style: 'Danger' }),
  button('Keep it', routes.keep.id()),
];

export const deleteQuestion = (upload: ShownUpload): Message =>
  card(
    'trouble',
    lines(
      `Delete the uploaded audio of ${nameOf(upload, NAME_WIDTH)}? ${FOR_GOOD}`,
      subtext('Playlists keep their entries.'),
    ),
    row(
      ...deleteButtons('upload', upload.id),
      !upload.track && button('Put it back into the catalogue', routes.putBackUpload.id(upload.id)),
    ),
  );

/** `jobId` is null where none of the audio is the member's to delete. */
export const uploadUndone = (jobId: ChangeId | null): Message =>
  card(
    'done',
    lines(
      'Undone. The catalogue is as it was before the upload.',
      jobId && `The audio is still stored, and takes up room. Delete it too? ${FOR_GOOD}`,
    ),
    jobId && row(...deleteButtons('job', jobId)),
  );

export const uploadsDeleted = (uploads: Upload[]): Message =>
  card(
    'done',
    `Deleted the audio, which frees ${formatSize(uploads.reduce((sum, { bytes }) => sum + bytes, 0))}.`,
  );

export const uploadPutBack = (track: Track): Message =>
  card('done', `${trackName(track, NAME_WIDTH)} plays again.`, row(playButton('track', track.id)));
