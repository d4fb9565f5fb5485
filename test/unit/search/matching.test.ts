import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tidy } from '../../../src/music/names.ts';
import { searchers, titles, track } from './made-up.ts';

/** A title, its artist, and queries that match it alone. */
const MATCHES = [
  ['Rødgrød', 'Søren', ['rodgrod', 'RØDG', 'soren rod']],
  ['Intro-Sunrise', 'Dawn Choir', ['sunrise', 'intro sun', 'introsunrise', 'choir intro']],
  ['Café Noir', 'Zoë', ['cafe\u0301', 'zoe noir']],
  ['Thunder Road', 'AC/DC', ['acdc', 'ac dc', 'ac/dc', 'ac-dc thun', 'AC/']],
  ['Voltage Toad', 'XTZY', ['xt zy', 'xt/zy', 'xt zy volt']],
  ["Don't Wander", 'R.E.M.', ['dont', "don't", 'don’t', 'don t', 'rem', 'r.e.m', 'r e m wander']],
  ['Cant Linger', 'KLF', ["can't", 'k.l.f.', 'k l f']],
  ['Boxcar', 'Simon & Garth', ['simon and garth', 'simon & garth', 'simon garth', 'simon&garth']],
  ['Pebbles', 'Hall and Oak', ['hall & oak', 'hall + oak']],
  ['Glitter', 'Ke$ha', ['kesha', 'ke$ha']],
  ['Kashmere', 'Lead Balloon', ['leadballoon', 'the lead balloon', 'kash by lead']],
  ['東京の夜', '山田花子', ['夜', '京の', '東京の夜', '花子 東京']],
  ['カタカナソング', 'ひらがな', ['かたかな', 'ｿﾝｸﾞ', 'ヒラガナ', 'タカナソン']],
  ['月亮代表我的心', '𠮷田', ['代表我的', '𠮷']],
  ['คิดถึงเธอทุกวัน', 'วงดนตรี', ['เธอ', 'ถึงเธอทุก']],
  ['사랑해요', '과일밴드', ['ㅅ', '살', '사라', '사랑ㅎ', '해요', '고', '밴드']],
  ['닭갈비', '없다', ['달', '닭', '업', '없']],
  ['Звёздный путь', 'Кино', ['звездн', 'КИНО путь']],
  ['Οδός', 'Μαρία', ['ΟΔΟΣ', 'μαρια']],
  ['حَبِيبِي', 'أحمد', ['حبيبي', 'احمد']],
  ['तुम ही हो', 'गायक', ['तुम', 'हो गाय']],
  ['Must Jump', '!!!', ['!!!', '!!', '!!! must', 'must jump !!!']],
  ['🔥🌙', 'Glyph', ['🔥', '🌙', '🔥🌙 glyph']],
  ['÷', 'Edwin', ['÷', '÷ edwin']],
  ['"*"', 'Quoter', ['"*"']],
  ['Near OR Not', 'Syntax', ['NEAR(', 'near OR not', '^near* -not', 'syntax:"near']],
];
const CATALOG = MATCHES.map(([title, artist]) => track(title, artist));

describe.each(Object.entries(searchers))('%s', (_, searcherOf) => {
  test.each(MATCHES)('finds %s by %s', async (title, _artist, queries) => {
    const search = await searcherOf(CATALOG);
    for (const query of queries) {
      const found = search(query);
      expect([query, found.quality, titles(found)]).toEqual([query, 'match', [title]]);
    }
  });

  test.each([
    ['a wrong letter', 'thundar', 'Thunder Road'],
    ['a wrong first letter', 'xhunder', 'Thunder Road'],
    ['a missing first letter', 'hunder', 'Thunder Road'],
    ['a missing letter', 'thnder road', 'Thunder Road'],
    ['an extra letter', 'thunnder', 'Thunder Road'],
    ['swapped letters', 'htunder', 'Thunder Road'],
    ['a typo in a word half typed', 'kahsm', 'Kashmere'],
    ['a typo in each word', 'thundre raod', 'Thunder Road'],
    ['a typo that makes another word', 'thunder toad', 'Thunder Road'],
    ['a typo in Cyrillic', 'звезный', 'Звёздный путь'],
    ['a typo in Chinese', '月亮带表我', '月亮代表我的心'],
  ])('forgives %s', async (_kind, query, title) => {
    const found = (await searcherOf(CATALOG))(query);
    expect([found.quality, titles(found)]).toEqual(['typo', [title]]);
  });

  test('forgives two typos that make other words, beside a rare word', async () => {
    const search = await searcherOf([...CATALOG, track('Wandering Roam Load', 'Lark')]);
    const found = search('wandering road toad');
    expect([found.quality, titles(found)]).toEqual(['typo', ['Wandering Roam Load']]);
  });

  test('looks for typos only when nothing matches', async () => {
    const search = await searcherOf([track('Night'), track('Light')]);
    expect(titles(search('night'))).toEqual(['Night']);
  });

  test('takes no other number for a typo', async () => {
    const search = await searcherOf([track('1999')]);
    expect(search('1989').clear).toBeNull();
  });

  test('offers the nearest names, never as clear, and nothing for nonsense', async () => {
    const search = await searcherOf(CATALOG);
    const found = search('thandar');
    expect([found.quality, found.clear, titles(found)[0]]).toEqual(['near', null, 'Thunder Road']);
    expect(titles(search('Nobody - Thunder Road'))[0]).toBe('Thunder Road');
    expect(search('qqqq wwww')).toEqual({ quality: 'none', clear: null, hits: [], more: false });
  });

  test.each([
    'Blue Sky — The Owls',
    'Blue Sky — The Owls (3:45)',
    'Blue Sky — The Owls (1:03:45)',
    'Blue Sky — The Owls (3:…',
    'The Owls - Blue Sky',
    'blue sky by the owls',
    'owls blue sky',
  ])('takes %s for the one track that it names', async (query) => {
    const meant = track('Blue Sky', 'The Owls');
    const others = [track('Blue Sky (Live)', 'The Owls'), track('Blue Sky', 'The Owls Tribute')];
    const search = await searcherOf([...others, track('Blue Sky by Night', 'The Owls'), meant]);
    expect(search(query).clear.id).toBe(meant.id);
  });

  test.each(['Extraordinary Jour…', 'Extraordinary Jour… — Owls (3:45)', 'Extraordinary Journey — Ow…'])(
    'understands the cut label %s',
    async (query) => {
      const search = await searcherOf([track('Extraordinary Journey', 'Owls'), track('Journey', 'Owls')]);
      expect(search(query).clear.title).toBe('Extraordinary Journey');
    },
  );

  test('a title is clear unless two artists have it', async () => {
    const search = await searcherOf([
      track('Rain Song'),
      track('Rain'),
      track('Help', 'A'),
      track('Help!', 'B'),
    ]);
    expect(search('rain').clear.title).toBe('Rain');
    expect(search('help').clear).toBeNull();
    expect(search('rai').clear).toBeNull();
  });

  test('any track is found by its own label, and no query throws', async () => {
    const text = fc.oneof(
      ...['grapheme', 'grapheme-ascii', 'binary'].map((unit) => fc.string({ unit, maxLength: 12 })),
    );
    const name = text.map(tidy).filter(Boolean);
    const property = fc.asyncProperty(name, name, text, async (title, artist, query) => {
      const search = await searcherOf([track(title, artist), track('Other', 'One')]);
      search(query);
      expect(titles(search(`${title} — ${artist} (3:45)`))).toContain(title);
      expect(titles(search(title))).toContain(title);
    });
    await fc.assert(property, { seed: 4, numRuns: 100 });
  });
});
