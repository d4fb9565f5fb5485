import { caseless, characterCount, tidy } from '../../music/names.ts';
import type { Playlist } from '../../music/playlists/playlist.ts';
import { Refusal } from '../../support/errors.ts';
import type { Settings } from '../../support/settings.ts';

const holderOf = (name: string, owned: Playlist[]) =>
  owned.find((playlist) => caseless(playlist.name) === caseless(name));

/** The tidied name, unless it is empty, too long, or taken by one of `others` in any letter case. */
export function checkedName(settings: Settings, typed: string, others: Playlist[]): string {
  const name = tidy(typed);
  if (!name) throw new Refusal('A playlist needs a name with something to see in it, such as Road trip.');
  if (characterCount(name) > settings.MAX_PLAYLIST_NAME_LENGTH) {
    throw new Refusal(
      `That name has ${characterCount(name)} characters, and the limit is ${settings.MAX_PLAYLIST_NAME_LENGTH}. Choose a shorter one.`,
    );
  }
  const holder = holderOf(name, others);
  if (holder) {
    throw new Refusal(
      `You already have a playlist named “${holder.name}”, and it is unchanged. Choose another name, or add to that one with /playlist add.`,
    );
  }
  return name;
}

/** The wished-for name, cut to fit, and numbered if it is taken. */
export function freeName(settings: Settings, wish: string, owned: Playlist[]): string {
  for (let number = 1; ; number++) {
    const suffix = number > 1 ? ` (${number})` : '';
    const stem = [...(tidy(wish) || 'Playlist')].slice(
      0,
      Math.max(1, settings.MAX_PLAYLIST_NAME_LENGTH - suffix.length),
    );
    const name = stem.join('').trimEnd() + suffix;
    if (!holderOf(name, owned)) return name;
  }
}
