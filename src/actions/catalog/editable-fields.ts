import { isCoverAddress, isWebAddress } from '../../music/links/links.ts';
import { characterCount, tidy } from '../../music/names.ts';
import { distinctArtists, MAX_ARTISTS_PER_TRACK } from '../../music/tracks/credits.ts';
import { formatLength, parseTypedLength } from '../../music/tracks/lengths.ts';
import { distinctGenres } from '../../music/tracks/track.ts';
import {
  type FieldName,
  type FieldValue,
  RANGES,
  TRACK_FIELDS,
  type TrackDetails,
} from '../../music/tracks/track-fields.ts';
import { Refusal } from '../../support/errors.ts';
import type { Settings } from '../../support/settings.ts';

/** A modal holds five inputs, so a track has several. */
export type TrackModal = 'main' | 'album' | 'more';

interface EditableField<Value> {
  /** Of the command's option, and of the modal's input. */
  input: string;
  label: string;
  hint?: string;
  modal: TrackModal;
  show(value: Value): string;
  /** Refuses text that is no such value. */
  read(text: string, settings: Settings): Value;
}

function refuse(cause: string): never {
  throw new Refusal(`Nothing was saved. ${cause}`);
}

function checkedName(what: string, text: string, { MAX_FIELD_LENGTH }: Settings): string {
  if (characterCount(text) <= MAX_FIELD_LENGTH) return text;
  return refuse(`The ${what} is longer than the limit of ${MAX_FIELD_LENGTH} characters. Shorten it.`);
}

const requiredName = (input: string, label: string): EditableField<string> => ({
  input,
  label,
  modal: 'main',
  show: (name) => name,
  read: (text, settings) => checkedName(input, text, settings) || refuse(`A track needs its ${input}.`),
});

const albumName = (input: string, label: string): EditableField<string | null> => ({
  input,
  label,
  modal: 'album',
  show: (name) => name ?? '',
  read: (text, settings) => checkedName(label.toLowerCase(), text, settings) || null,
});

function albumNumber(name: keyof typeof RANGES, label: string): EditableField<number | null> {
  const [min, max] = RANGES[name];
  return {
    input: name,
    label,
    modal: 'album',
    show: (number) => String(number ?? ''),
    read(text) {
      if (!text) return null;
      const number = /^\d+$/.test(text) ? Number(text) : 0;
      if (number >= min && number <= max) return number;
      return refuse(`“${text}” is no ${label.toLowerCase()}. Write a number from ${min} to ${max}.`);
    },
  };
}

function readArtists(text: string, settings: Settings): string[] {
  const typed = text.split(';').map((name) => checkedName('artist', name.trim(), settings));
  if (typed.filter(Boolean).length <= MAX_ARTISTS_PER_TRACK) return distinctArtists(typed);
  return refuse(`A track can be listed under at most ${MAX_ARTISTS_PER_TRACK} artists. Leave some out.`);
}

function readGenres(text: string, settings: Settings): string[] {
  const typed = text.split(/[,;]/).map((genre) => checkedName('genre', genre.trim(), settings));
  const genres = distinctGenres(typed.filter(Boolean));
  if (genres.length <= settings.MAX_GENRES_PER_TRACK) return genres;
  return refuse(`A track can have at most ${settings.MAX_GENRES_PER_TRACK} genres. Leave some out.`);
}

/** How an admin sees and types each field. Null stands for one that cannot be edited by hand. */
const EDITING: { [Name in FieldName]: EditableField<TrackDetails[Name]> | null } = {
  artist: requiredName('artist', 'Artist'),
  title: requiredName('title', 'Title'),
  album: albumName('album', 'Album'),
  genres: {
    input: 'genre',
    label: 'Genres',
    hint: 'With commas between them',
    modal: 'main',
    show: (genres) => genres.join(', '),
    read: readGenres,
  },
  seconds: {
    input: 'length',
    label: 'Length',
    hint: 'Such as 3:45',
    modal: 'main',
    show: (seconds) => (seconds === null ? '' : formatLength(seconds)),
    read: (text) =>
      text
        ? (parseTypedLength(text) ?? refuse(`“${text}” is no length. Write it as 3:45, or in seconds.`))
        : null,
  },
  musicFile: {
    input: 'link',
    label: 'Link',
    hint: 'A web address where it can be heard',
    modal: 'main',
    show: (link) => link ?? '',
    read: (text) =>
      !text || isWebAddress(text)
        ? text || null
        : refuse(`“${text}” is no web address. A link begins with https://.`),
  },
  artists: {
    input: 'artists',
    label: 'List under these artists',
    hint: 'With semicolons between them. If empty, the artist is split at semicolons and at feat.',
    modal: 'more',
    show: (artists) => artists.join('; '),
    read: readArtists,
  },
  albumArtist: { ...albumName('albumArtist', 'Album artist'), hint: 'Keeps a compilation together' },
  year: albumNumber('year', 'Year'),
  disc: albumNumber('disc', 'Disc number'),
  trackNumber: albumNumber('trackNumber', 'Track number'),
  cover: {
    input: 'cover',
    label: 'Cover',
    hint: 'The web address of a picture',
    modal: 'more',
    show: (cover) => cover ?? '',
    read: (text) =>
      !text || isCoverAddress(text)
        ? text || null
        : refuse(
            `“${text}” is no address that Discord can load a picture from. Give a public https:// link.`,
          ),
  },
  audio: null,
};

export const EDITABLE_FIELDS = TRACK_FIELDS.flatMap((field) => {
  const editing: EditableField<FieldValue> | null = EDITING[field.name];
  return editing ? [{ ...field, ...editing }] : [];
});

/** Checks what an admin typed, by the names of the inputs. What was not typed is not in the result. */
export function typedDetails(
  settings: Settings,
  typed: Record<string, string | undefined>,
): Partial<TrackDetails> {
  return Object.fromEntries(
    EDITABLE_FIELDS.flatMap(({ name, input, read }) => {
      const text = typed[input];
      return text === undefined ? [] : [[name, read(tidy(text), settings)]];
    }),
  );
}
