import type { ScanTask } from '../../data/jobs/types.ts';
import { Library } from '../../library/library.ts';
import { openCollections } from '../../library/registry.ts';
import { uploadIdOf } from '../../library/uploads/audio.ts';
import { fold } from '../../music/names.ts';
import { splitCredit } from '../../music/tracks/credits.ts';
import { type Track, withFallback } from '../../music/tracks/track.ts';
import type { JobContext, JobHandler } from '../handler.ts';
import { planImport } from '../import/plan.ts';
import { nameOf } from './library-row.ts';
import { matchByAudio, matchBySong } from './match-audio.ts';
import { readLibrary, type Scanned } from './read-library.ts';

/** Whether the file, or a folder above it, could not be read. */
function isUnread({ unread }: Scanned, audio: string): boolean {
  for (let end = audio.indexOf('/'); end >= 0; end = audio.indexOf('/', end + 1))
    if (unread.has(audio.slice(0, end + 1))) return true;
  return unread.has(audio);
}

function* unlistedAudio(
  { slotByAudio, rejectedAudio }: Scanned,
  tracks: Iterable<Track>,
  { attempt }: JobContext,
) {
  for (const { audio } of tracks) {
    if (audio === null || slotByAudio.has(audio) || rejectedAudio.has(audio)) continue;
    // The library may be asked about each, and the admin can cancel meanwhile.
    attempt.advance('comparing', 1);
    yield audio;
  }
}

/** Whether the track names nobody, or has for its album a folder that is now read as "Artist - Album". */
const isPoorerGuess = ({ artist, album }: Track, row: Track): boolean =>
  (!nameOf(artist) && (!nameOf(album ?? '') || row.album !== null)) ||
  !!album?.startsWith(`${row.artist} - `);

/** Without artists that came from a stale tag, and an album artist that only repeats a credit with guests. */
function withoutMisread(track: Track): Track {
  const { artist, artists, albumArtist } = track;
  const isStale = !artists.some((name) => fold(artist).includes(fold(name)));
  const isRepeated = albumArtist !== artist && albumArtist === splitCredit(artist).join('; ');
  return { ...track, artists: isStale ? [] : artists, albumArtist: isRepeated ? null : albumArtist };
}

function updated(
  { guesses, slotByAudio }: Scanned,
  mode: ScanTask['mode'],
  before: Track,
  row: Track,
): Track {
  const slot = slotByAudio.get(row.audio ?? '') as number;
  // Of several copies of a track, the one that it has stays, and so does an upload.
  const stays = slotByAudio.get(before.audio ?? '') === slot || uploadIdOf(before.audio);
  const audio = stays ? before.audio : row.audio;
  if (mode === 'replace') return { ...row, audio };
  if (guesses.has(slot) && isPoorerGuess(before, row))
    return { ...withFallback(row, before), album: row.album, audio };
  // What a person wrote is worth more than what a path suggests.
  const merged = guesses.has(slot) ? withFallback(before, row) : withFallback(row, withoutMisread(before));
  return { ...merged, seconds: row.seconds ?? before.seconds, audio };
}

export const scanHandler: JobHandler<ScanTask> = {
  async plan({ mode, preview }, context) {
    const { settings, job } = context;
    const library = new Library(openCollections(settings), job.guildId);
    library.requireCollections();
    const scanned = await readLibrary(library, context);
    return planImport({ mode, preview }, context, {
      tracks: scanned.tracks,
      layout: scanned.layout,
      updated: (before, row) => updated(scanned, mode, before, row),
      extraRules: {
        afterNames: (open) => matchByAudio(open, scanned, library),
        last: (open) => matchBySong(open, scanned),
      },
      async confirmGone(unmatched) {
        for (const [collection, listed] of scanned.firstAudio)
          await collection.confirmGone?.(unlistedAudio(scanned, unmatched(), context), listed);
      },
      leftOver(track) {
        if (track.audio !== null && (uploadIdOf(track.audio) || isUnread(scanned, track.audio))) return track;
        if (mode === 'replace') return null;
        return track.audio === null ? track : { ...track, audio: null };
      },
    });
  },
};
