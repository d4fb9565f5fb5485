import fc from 'fast-check';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { route } from '../../../src/discord/interactions/route.ts';
import { bold, escapeText, heading } from '../../../src/discord/replies/text.ts';
import { tidy } from '../../../src/music/names.ts';
import { clip } from '../../../src/support/clip.ts';
import { textOf } from '../../support/discord-driver/reading.ts';

const plainText = (content) => textOf(null, { content, embeds: [], components: [] });

const pieces = [
  '*',
  '_',
  '~~',
  '`',
  '||',
  '\\',
  '[x](https://a.b)',
  '<@1>',
  '<t:1:R>',
  '@everyone',
  '#',
  '-# ',
  '> ',
  '1. ',
  ' ',
  'a',
  ':',
  ':heart:',
  '👨‍👩‍👧',
  'e\u0301',
];
const awkward = fc
  .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 12 })
  .map((parts) => tidy(parts.join('')))
  .filter(Boolean);

it('shows any text as it was written', () => {
  fc.assert(
    fc.property(awkward, (text) => {
      const inHeading = plainText(heading(escapeText(text))).replace('\u200b', '');
      expect([plainText(escapeText(text)), plainText(bold(text)), inHeading]).toEqual([text, text, text]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

it('cuts within the limit and between whole characters', () => {
  expect(clip(`${'x'.repeat(98)}😀y`, 100)).toBe(`${'x'.repeat(98)}…`);
  expect(clip('ab👨‍👩‍👧cd', 9)).toBe('ab…');
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme-composite' }), fc.integer({ min: 2, max: 12 }), (text, most) => {
      expect(clip(text, most).length).toBeLessThanOrEqual(most);
      expect(clip(text, most).isWellFormed()).toBe(true);
    }),
    { seed: 1 },
  );
});

it("carries any text through a button's id", () => {
  const echo = route('echo1', z.tuple([z.string(), z.string()]));
  const text = fc.string({ unit: fc.constantFrom(':', '%', '%3A', '25', '夜') });
  fc.assert(
    fc.property(text, text, (a, b) => void expect(echo.read(echo.id(a, b))).toEqual([a, b])),
    { seed: 1 },
  );
});
