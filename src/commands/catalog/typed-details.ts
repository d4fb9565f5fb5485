import type { HandEdit } from '../../actions/catalog/hand-edits.ts';
import { changeIdOf } from '../../actions/context.ts';
import { parseTypedLength } from '../../music/lengths.ts';
import { isWebAddress } from '../../music/links.ts';
import { lengthOf, tidy } from '../../music/names.ts';
import { distinctGenres, type TrackDetails } from '../../music/track.ts';
import { Refusal } from '../../support/errors.ts';
import type { Settings } from '../../support/settings.ts';
import { type Context, curatedServer } from '../context.ts';

export const handEditBy = async (context: Context): Promise<HandEdit> => ({
  guildId: await curatedServer(context),
  id: changeIdOf(context.caller),
});

/** Checks what an admin typed for a track. What was not typed is not in the result. */
export function typedDetails(
  settings: Settings,
  typed: Record<string, string | undefined>,
): Partial<TrackDetails> {
  const refuse = (cause: string): never => {
    throw new Refusal(`Nothing was saved. ${cause}`);
  };
  const name = (what: string, text: string) =>
    lengthOf(text) <= settings.MAX_FIELD_LENGTH
      ? text
      : refuse(
          `The ${what} is longer than the limit of ${settings.MAX_FIELD_LENGTH} characters. Shorten it.`,
        );
  const details: Partial<TrackDetails> = {};
  for (const [field, raw] of Object.entries(typed)) {
    if (raw === undefined) continue;
    const text = tidy(raw);
    if (field === 'artist' || field === 'title')
      details[field] = name(field, text) || refuse(`A track needs its ${field}.`);
    if (field === 'album') details.album = name(field, text) || null;
    if (field === 'length')
      details.seconds = text
        ? (parseTypedLength(text) ?? refuse(`“${text}” is no length. Write it as 3:45, or in seconds.`))
        : null;
    if (field === 'link')
      details.musicFile =
        !text || isWebAddress(text)
          ? text || null
          : refuse(`“${text}” is no web address. A link begins with https://.`);
    if (field === 'genre') {
      details.genres = distinctGenres(
        text
          .split(/[,;]/)
          .map((genre) => name(field, genre.trim()))
          .filter(Boolean),
      );
      if (details.genres.length > settings.MAX_GENRES_PER_TRACK)
        refuse(`A track can have at most ${settings.MAX_GENRES_PER_TRACK} genres. Leave some out.`);
    }
  }
  return details;
}
