import { attachmentOption } from '../discord/interactions/options.ts';
import { card, row } from '../discord/replies/message.ts';
import type { TrackId } from '../music/ids.ts';
import { hasPlaceholderTitle } from '../music/links/own-track.ts';
import { UNKNOWN_ARTIST } from '../music/tracks/credits.ts';
import type { Track } from '../music/tracks/track.ts';
import { Refusal } from '../support/errors.ts';
import { routes } from '../views/shared/routes.ts';
import { uploadButton, uploadForm } from '../views/uploads/form.ts';
import { suggestNames } from './lookup/listing.ts';
import { typedText } from './lookup/typed-text.ts';
import { type Context, findCatalog, requireGuild } from './shared/context.ts';
import { command, component } from './shared/define.ts';
import { storedUploadComponents } from './shared/stored-uploads.ts';
import { requireUploader, startUpload } from './shared/uploading.ts';

/** The catalogue's track, or else one that a member has asked for. */
async function wantedTrack(context: Context, id: TrackId | null): Promise<Track | null> {
  if (!id) return null;
  const { tracks, wanted } = context.store;
  const catalog = await findCatalog(context);
  const listed = catalog && (await tracks.byId(catalog.catalogId, id));
  return (
    listed ?? (await wanted.of(requireGuild(context))).find(({ track }) => track.id === id)?.track ?? null
  );
}

/** Its link stays behind, since a member's address must never reach the catalogue. */
const namesOf = (track: Track) => ({
  ...(track.artist !== UNKNOWN_ARTIST && { artist: track.artist }),
  ...(!hasPlaceholderTitle(track) && { title: track.title }),
  album: track.album,
});

export const upload = command({
  name: 'upload',
  summary: 'Add an audio file to the catalogue. You must have the right to share it',
  example: 'file:Nora Vale - Glass Tide.mp3',
  options: {
    file: attachmentOption().describe('An audio file, such as mp3, m4a, FLAC, Ogg or WAV'),
    artist: typedText("Who performs it. Left out: from the file's tags or name").optional(),
    title: typedText("Its title. Left out: from the file's tags or name").optional(),
  },
  autocomplete: { artist: suggestNames('artist') },
  run: ({ file, artist, title }, context) =>
    startUpload(context, [file], { names: { ...(artist && { artist }), ...(title && { title }) } }),
  components: [
    component(routes.uploadForm, async ([id], context) => {
      await requireUploader(context);
      return {
        modal: uploadForm(await wantedTrack(context, id), context.caller.interactionId),
        fallback: card('plain', 'The form is ready.', row(uploadButton('Upload', id))),
      };
    }),
    component(routes.upload, async ([id], context, { files }) => {
      await requireUploader(context);
      if (files.length === 0)
        throw new Refusal('No file came with the form. Press Upload again, or use /upload.');
      const track = await wantedTrack(context, id);
      // The worker can edit only the message that the form came from.
      return startUpload(context, files, track ? { names: namesOf(track), trackId: track.id } : {}, 'update');
    }),
    ...storedUploadComponents,
  ],
});
