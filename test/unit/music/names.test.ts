import { describe, expect, it } from 'vitest';
import { bucketOf } from '../../../src/data/catalog/track-rows.ts';
import { artistIdOf, derivedTrackId, timeOf, timeUuidOf } from '../../../src/music/ids.ts';
import { parseOwnTrack } from '../../../src/music/links/own-track.ts';
import { filingsOf, fold, tidy } from '../../../src/music/names.ts';
import { formatLength, parseTypedLength } from '../../../src/music/tracks/lengths.ts';

describe('names', () => {
  it.each([
    ['Rødgrød', 'rodgrod'],
    ['STRAẞE', 'strasse'],
    ['Łódź', 'lodz'],
    ['İstanbul', 'istanbul'],
    ['ΟΔΌΣ', 'οδοσ'],
    ['Ёлка и Йод', 'елка и йод'],
    ['ｶﾞガ', 'ガガ'],
    ['किशोर', 'किशोर'],
    ['Don’t', "don't"],
    ['\u0301', '\u0301'],
  ])('fold %s to %s', (name, key) => expect(fold(name)).toBe(key));

  it('lose line ends and direction marks, and keep joined emoji', () => {
    expect(tidy(' a\r\n\tb\u202e\u00a0👨‍👩‍👧\ud800 ')).toBe('a b 👨‍👩‍👧\ufffd');
  });

  it.each([
    ['The Owls', ['O', 'T']],
    ['The The', ['T']],
    ['The 1975', ['#', 'T']],
    ['Them', ['T']],
    ['Ærø', ['A']],
    ['🎸', ['#']],
  ])('file %s under %s', (artist, letters) =>
    expect(filingsOf(artist).map(({ letter }) => letter)).toEqual(letters),
  );
});

describe('ids', () => {
  const idOf = (artist, title, album = null) => derivedTrackId({ artist, title, album });

  it('ignore case, spacing and Unicode form, but not accents or the album', () => {
    const id = idOf('Zaz', 'Café noir');
    expect(idOf(' ZAZ', 'cafe\u0301   NOIR')).toBe(id);
    expect([
      idOf('Zaz', 'Cafe noir'),
      idOf('Zaz', 'Café noir', 'Live'),
      idOf('Zaz Café', 'noir'),
    ]).not.toContain(id);
  });

  it('never change, since stored rows and posted buttons rest on them', () => {
    const [track, artist] = [idOf('ABBA', 'Waterloo'), artistIdOf('Björk')];
    const change = timeUuidOf('1200000000000000100', 5);
    expect([
      track,
      bucketOf(track),
      artist,
      bucketOf(artist),
      change,
      timeOf(change).toISOString(),
    ]).toMatchInlineSnapshot(`
      [
        "d4593ecd-a7d8-87b5-ac95-d83b282fc35d",
        12,
        "NAucteb2wp9E2on9",
        57,
        "f1913790-bb5e-11ee-8070-003200000005",
        "2024-01-25T08:51:34.921Z",
      ]
    `);
  });
});

describe('lengths', () => {
  it.each([
    [225, '3:45'],
    [5, '0:05'],
    [3725, '1:02:05'],
  ])('%i is %s', (seconds, text) =>
    expect([formatLength(seconds), parseTypedLength(text)]).toEqual([text, seconds]),
  );

  it.each(['0', '3:75', '-1', '3.5', ''])('"%s" is none', (text) =>
    expect(parseTypedLength(text)).toBeNull(),
  );
});

it("reads a member's own track from a name, a link or both", () => {
  expect(parseOwnTrack('Jay-Z – A - B <https://example.com/x>')).toMatchObject({
    artist: 'Jay-Z',
    title: 'A - B',
    musicFile: 'https://example.com/x',
  });
  expect(['Jay-Z', 'javascript:alert(1)', ' - '].map(parseOwnTrack)).toEqual([null, null, null]);
});
