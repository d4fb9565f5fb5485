import { createRequire } from 'node:module';
import type { LocalePreset } from 'opencc-js/core';

const HAN = /\p{sc=Han}/gu;

let commonForms: Map<string, string> | undefined;

/** OpenCC's conversions from traditional Chinese, as written in Taiwan and Hong Kong too, to simplified. */
function conversions(): (readonly string[])[] {
  const { Locale }: { Locale: LocalePreset } = createRequire(import.meta.url)('opencc-js/t2cn');
  return [Locale.from.tw, Locale.from.hk, Locale.to.cn]
    .flatMap((groups) => groups?.flat() ?? [])
    .flatMap<readonly string[]>((table) =>
      typeof table === 'string' ? table.split('|').map((pair) => pair.split(' ')) : table,
    );
}

/** Characters that are ever converted into one another, even only within a phrase, share one form. */
function loadCommonForms(): Map<string, string> {
  const links = new Map<string, string>();
  const endOf = (character: string): string => {
    const next = links.get(character);
    return next ? endOf(next) : character;
  };
  for (const [from = '', to = ''] of conversions()) {
    const [sources, targets] = [[...from], [...to]];
    if (sources.length !== targets.length) continue;
    sources.forEach((character, at) => {
      const [source, target] = [endOf(character), endOf(targets[at] as string)];
      if (source !== target) links.set(source, target);
    });
  }
  return new Map(Array.from(links.keys(), (character) => [character, endOf(character)]));
}

/**
 * The same for simplified and traditional Chinese. It goes by characters, since a converter that reads
 * phrases would spell a half-typed name differently from the whole one.
 */
export const withCommonHan = (text: string): string =>
  text.replace(HAN, (character) => {
    commonForms ??= loadCommonForms();
    return commonForms.get(character) ?? character;
  });
