import { type Button, button, fileModal, type Modal } from '../../discord/replies/message.ts';
import type { InteractionId, TrackId } from '../../music/ids.ts';
import type { Track } from '../../music/tracks/track.ts';
import { clip } from '../../support/clip.ts';
import { routes } from '../shared/routes.ts';
import { trackLabel } from '../shared/track-text.ts';

const MAX_LABEL = 45;
/** As many as a message holds. */
const MAX_FILES = 10;

export const RIGHT_TO_SHARE = 'You must have the right to share what you upload.';

/** With a track, the file becomes that track's audio. */
export const uploadButton = (label: string, trackId: TrackId | null): Button =>
  button(label, routes.uploadForm.id(trackId), { style: 'Primary' });

export const uploadForm = (track: Track | null, opening: InteractionId): Modal =>
  fileModal(routes.upload.id(track?.id ?? null, opening), 'Upload to catalogue', {
    label: track ? clip(trackLabel(track, Number.POSITIVE_INFINITY), MAX_LABEL) : 'Audio files',
    hint: RIGHT_TO_SHARE,
    maxFiles: track ? 1 : MAX_FILES,
  });
