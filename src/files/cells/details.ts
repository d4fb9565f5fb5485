import { isCoverAddress } from '../../music/links/links.ts';
import { RANGES, type TrackDetails } from '../../music/tracks/track-fields.ts';
import { DETAIL_LABELS, type DetailRole } from '../layout.ts';
import { excerpt } from '../sampling.ts';
import { meansNothing } from './lists.ts';
import { VARIOUS_ARTISTS } from './names.ts';

/** As the file has them, and clean. */
export type DetailTexts = Partial<Record<DetailRole, string>>;
export type Details = Pick<TrackDetails, Exclude<DetailRole, 'compilation'>>;
type NumberField = keyof typeof RANGES;

const YEAR = /^([12]\d{3})[01]\d[0-3]\d$|(?<!\d)([12]\d{3})(?!\d|'?s)|^([12][,. ]\d{3})$/;
const POSITION = /^(?:(?:cd|dis[ck]) ?|#)?(\d+)(?:[.,]0+|\.| ?(?:\/|of) ?\d*)?$/i;
const ZERO = /^0[0./-]*$|^0+\/\d+$|^0000-|^-1$/;
const YES = /^(1|true|yes|y|x|ja|oui|s[ií]|sim|да|wahr|vrai)$/i;

/** Null where the text says that there is none, and NaN where it cannot be read. */
export function readNumber(field: NumberField, text: string): number | null {
  const match = (field === 'year' ? YEAR : POSITION).exec(text.normalize('NFKC'));
  const number = Number(match?.[1] ?? match?.[2] ?? match?.[3]?.replace(/\D/, ''));
  const [lowest, highest] = RANGES[field];
  if (number >= lowest && number <= highest) return number;
  return meansNothing(text) || ZERO.test(text) ? null : Number.NaN;
}

function readOrWarn(field: NumberField, text: string | undefined, warnings: string[]): number | null {
  if (!text) return null;
  const number = readNumber(field, text);
  if (!Number.isNaN(number)) return number;
  warnings.push(`the ${DETAIL_LABELS[field]} "${excerpt(text)}" could not be read and was left out`);
  return null;
}

/** Adds to `warnings`. A cover that is a file on someone's disk is usual, and earns none. */
export function readDetails(texts: DetailTexts, warnings: string[]): Details {
  const { albumArtist, compilation, cover } = texts;
  return {
    albumArtist: albumArtist || (compilation && YES.test(compilation) ? VARIOUS_ARTISTS : null),
    year: readOrWarn('year', texts.year, warnings),
    disc: readOrWarn('disc', texts.disc, warnings),
    trackNumber: readOrWarn('trackNumber', texts.trackNumber, warnings),
    cover: cover && isCoverAddress(cover) ? cover : null,
  };
}
