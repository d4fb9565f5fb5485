/** The value of a field of each kind. What is unknown is null, or an empty list. */
interface ValueOfKind {
  name: string;
  text: string | null;
  number: number | null;
  list: string[];
}

export type FieldKind = keyof ValueOfKind;
export type FieldValue = ValueOfKind[FieldKind];

interface FieldDeclaration {
  kind: FieldKind;
  /** In the type `track_details`, and in the table `playlist_tracks`. */
  column: string;
  /** In the CSV export. Null keeps the field out of every file, written or read. */
  header: string | null;
}

/**
 * A track's fields, from which its type and all comparing, merging, storing and exporting follow.
 * A new one goes last: this is also the order of `track_details` and of the export's columns.
 */
const DECLARATIONS = {
  /** The credit, as written. */
  artist: { kind: 'name', column: 'artist', header: 'artist' },
  title: { kind: 'name', column: 'track', header: 'track' },
  album: { kind: 'text', column: 'album', header: 'album' },
  genres: { kind: 'list', column: 'genres', header: 'genre' },
  /** A whole number above 0. */
  seconds: { kind: 'number', column: 'track_length_in_seconds', header: 'track_length_in_seconds' },
  /** A web address, or the name of a file. */
  musicFile: { kind: 'text', column: 'music_file', header: 'music_file' },
  /** The credit's artists, where the file lists them itself. Otherwise `artistsOf` splits the credit. */
  artists: { kind: 'list', column: 'artists', header: 'separate_artists' },
  /** A credit too, which keeps a compilation together. */
  albumArtist: { kind: 'text', column: 'album_artist', header: 'album_artist' },
  year: { kind: 'number', column: 'year', header: 'year' },
  disc: { kind: 'number', column: 'disc_number', header: 'disc_number' },
  trackNumber: { kind: 'number', column: 'track_number', header: 'track_number' },
  /** The web address of a picture. */
  cover: { kind: 'text', column: 'cover', header: 'cover' },
  /** A source's prefix from `library/registry.ts`, and what that source calls the audio. Only a scan or an upload sets it. */
  audio: { kind: 'text', column: 'audio', header: null },
} as const satisfies Record<string, FieldDeclaration>;

/** The lowest and highest value of each number that has a range. */
export const RANGES = { year: [1000, 2999], disc: [1, 999], trackNumber: [1, 9999] } as const;

export type FieldName = keyof typeof DECLARATIONS;

/** All text but `audio` is tidied (see `tidy`). */
export type TrackDetails = {
  -readonly [Name in FieldName]: ValueOfKind[(typeof DECLARATIONS)[Name]['kind']];
};

export interface TrackField extends FieldDeclaration {
  name: FieldName;
}

export const TRACK_FIELDS: TrackField[] = Object.entries(DECLARATIONS).map(([name, declaration]) => ({
  name: name as FieldName,
  ...declaration,
}));

export const EXPORTED_FIELDS = TRACK_FIELDS.filter(
  (field): field is TrackField & { header: string } => field.header !== null,
);

export const headerOf = (name: Exclude<FieldName, 'audio'>): string => DECLARATIONS[name].header;

export const isUnknown = (value: FieldValue): boolean =>
  value === null || (Array.isArray(value) && value.length === 0);

/** Gives `target` every field. One for which `read` has nothing is unknown. */
export function withFields<T extends object>(
  target: T,
  read: (field: TrackField, index: number) => FieldValue | undefined,
): T & TrackDetails {
  const filled = target as Record<string, FieldValue>;
  let index = 0;
  for (const field of TRACK_FIELDS)
    filled[field.name] = read(field, index++) ?? (field.kind === 'list' ? [] : null);
  return target as T & TrackDetails;
}

/** The fields in order, up to the last that is known. Most files fill only the first few. */
export function valuesOf(track: TrackDetails): FieldValue[] {
  let count = TRACK_FIELDS.length;
  while (count > 0 && isUnknown(track[(TRACK_FIELDS[count - 1] as TrackField).name])) count--;
  const values = new Array<FieldValue>(count);
  for (let index = 0; index < count; index++) values[index] = track[(TRACK_FIELDS[index] as TrackField).name];
  return values;
}
