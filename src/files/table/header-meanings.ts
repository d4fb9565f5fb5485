import { fold } from '../../music/names.ts';

export function wordsOf(header: string): string[] {
  // "The Band" is a name, not a header.
  if (header.length > 80 || /^the /i.test(header)) return [];
  const spaced = fold(header.replace(/(?<=\p{Ll})(?<!You)(?=\p{Lu})/gu, ' '));
  const plain = spaced
    .replace(/\b(h+:)?m+:ss\b/, 'min sec')
    .replace(/(?<=[a-z] ?)#/, ' number')
    .replace(/['’](?=[^ -~])/, '');
  return plain.split(/[^\p{L}\p{M}\p{N}]+/u).filter(Boolean);
}

/** Gives the meanings of a header's words. A word that is listed twice has the later meaning. */
export function dictionaryOf<Meaning extends string>(
  ...lists: Partial<Record<Meaning, string>>[]
): (words: string[]) => (Meaning | 'other')[] {
  const known = new Map<string, Meaning>();
  for (const list of lists) {
    for (const meaning of Object.keys(list) as Meaning[])
      for (const word of list[meaning]?.split(/\s+/) ?? []) known.set(fold(word), meaning);
  }

  /** Also splits compounds, such as "Künstlername", "trackid" and "トラック名". */
  function meaningsOfWord(word: string, parts = 4): Meaning[] | null {
    const whole = known.get(word);
    if (whole) return [whole];
    for (let cut = word.length - 1; cut > 0 && parts > 1; cut--) {
      const start = word.slice(0, cut);
      const first = /^[a-z\d]{1,2}$/.test(start) ? undefined : known.get(start);
      const rest = first && meaningsOfWord(word.slice(cut), parts - 1);
      if (first && rest) return [first, ...rest];
    }
    return null;
  }

  return function meaningsOf(words): (Meaning | 'other')[] {
    const [first, second = '', ...rest] = words;
    if (first === undefined) return [];
    // Some languages write one notion as two words.
    const joined = second && known.get(first + second);
    if (joined) return [joined, ...meaningsOf(rest)];
    return [...(meaningsOfWord(first) ?? ['other' as const]), ...meaningsOf(words.slice(1))];
  };
}
