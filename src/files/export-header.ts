export const TUTORIAL_HEADER = [
  'track_id',
  'genre',
  'artist',
  'track',
  'track_length_in_seconds',
  'music_file',
];

/** A file under this header is read back to the letter, with no guessing. */
export const EXPORT_HEADER = [
  'track_id',
  'artist',
  'track',
  'album',
  'genre',
  'track_length_in_seconds',
  'music_file',
];
