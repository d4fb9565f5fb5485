import { describe, expect, test } from 'vitest';
import { numbered, read, refusalOf } from './reading.ts';

const NAMES = [
  ['Owls', 'Night'],
  ['Larks', 'Dawn'],
];

test.each([
  ['semicolons', 'artist;title\nOwls;Night\nLarks;Dawn\n'],
  ['tabs', 'artist\ttitle\nOwls\tNight\nLarks\tDawn'],
  ['pipes', 'artist | title\nOwls | Night\nLarks | Dawn\n'],
  ['a sep= line', 'sep=;\r\nartist;title\r\nOwls;Night\r\nLarks;Dawn\r\n'],
  ['old Mac and mixed line ends', 'artist,title\rOwls,Night\r\r\nLarks,Dawn\n'],
  ['quoted tabs', '"artist"\t"title"\n"Owls"\t"Night"\n"Larks"\t"Dawn"\n'],
  ['spaces around quotes', 'artist, title\n"Owls" , "Night"\nLarks, "Dawn" \n'],
  ['title lines', 'My songs, 2024; best of\n# Source: me\n,,\nartist,title,\nOwls,Night,\nLarks,Dawn,\n'],
  ['blank rows', '\nartist,title\n \nOwls,Night\n,\n"",""\nLarks,Dawn\n\n\x1a'],
  ['short rows', 'artist,title,album,genre\nOwls,Night\nLarks,Dawn,\n'],
  ['a code fence', '```csv\nartist,title\nOwls,Night\nLarks,Dawn\n```\n'],
  ['the header of a second file', '\ufeffartist,title\nOwls,Night\n\ufeffartist,title\nLarks,Dawn\n'],
  ["R's row numbers", '"artist","title"\n"4","Owls","Night"\n"9","Larks","Dawn"\n'],
  ['rows that a spreadsheet wrapped in quotes', 'artist,title\n"Owls,""Night"""\nLarks,Dawn\n'],
])('reads a table with %s', async (_, text) => {
  expect(await read(text)).toMatchObject({ names: NAMES, rejected: [] });
});

describe('quotes', () => {
  test.each([
    ['doubled', 'artist,title\nOwls,"Yes, ""No"""\n', 'Yes, "No"'],
    ['escaped by backslashes', 'artist,title\nOwls,"Yes, \\"No\\""\n', 'Yes, "No"'],
    ['left unescaped', 'title,artist\n"The "Best" Song, Ever","Owls"\n', 'The "Best" Song, Ever'],
    ['within a cell', 'artist,title\nOwls,Night (12" Mix)\n', 'Night (12" Mix)'],
    ['around a word', 'title,artist\n"N" for Night,Owls\n', '"N" for Night'],
    ['of a title among tabs', 'Name\tArtist\n"Heroes"\tOwls\n', '"Heroes"'],
    [
      'that never close, among tabs',
      'Name\tArtist\tAlbum\n"Night\tOwls\tOne\nDawn 12"\tLarks\tTwo\n',
      '"Night',
    ],
    ['around a tab', 'Name\tArtist\n"Night\tDay"\tOwls\n', 'Night Day'],
    ['around a line break, in a short row', 'Name\tArtist\tYear\n"Night\nDay"\tOwls\n', 'Night Day'],
  ])('%s', async (_, text, title) => {
    expect((await read(text)).names[0]).toEqual(['Owls', title]);
  });

  test('a row is numbered by the line that it begins on', async () => {
    const { usable } = await read('artist,title,note\r\nOwls,Night,"a\r\n\r\nb"\r\n\r\nLarks,Dawn,\r\n');
    expect(usable.map((row) => row.line)).toEqual([2, 6]);
  });

  test('cells with line breaks stay whole across chunks', async () => {
    const rows = numbered(3000, (n) => `Owls,"${'la\n'.repeat(20)}",Song ${n}\n`);
    const { tracks } = await read(`artist,lyrics,title\n${rows.join('')}`);
    expect(tracks.map(({ title }) => title)).toEqual(numbered(3000, (n) => `Song ${n}`));
  });

  test.each([
    ['the end of the file', 'Larks,Dawn,x\n'],
    ['another quoted cell', 'Larks,"Dawn, Again",x\n'],
    ['an inch mark', 'Larks,Dawn,x\nWrens,Noon 12",x\n'],
    ['the limit of a row', 'Larks,Dawn,x\n'.repeat(20_000)],
  ])('one left open is refused by its line, when it runs into %s', async (_, rest) => {
    const { message } = await refusalOf(`artist,title,note\nOwls,Night,x\nOwls,"Dusk,x\n${rest}`);
    expect(message).toMatch(/opens on line 3 and is never closed/);
  });
});

test('rejects rows by line and reason, and keeps the rest', async () => {
  const text = `artist,title,genre\nOwls,Night,folk\n,Dusk,\nEarth, Wind,Dawn,funk\nEarth, Wind,Noon,\nOwls,${'x'.repeat(501)}\nMade by Tagger 2.0\n`;
  const { names, rejected } = await read(text);
  expect(names).toEqual([['Owls', 'Night']]);
  expect(rejected).toMatchObject([
    { line: 3, reason: 'no artist', text: ',Dusk,' },
    { line: 4, reason: expect.stringContaining('4 cells where 3') },
    { line: 5, reason: expect.stringContaining('4 cells where 3') },
    { line: 6, reason: 'the title is longer than 500 characters' },
    { line: 7, reason: 'no title' },
  ]);
});

test.each([
  ['a total', 'artist,title\nOwls,Night\nTotal tracks,1\n'],
  ['a comment', 'artist,title,genre\nOwls,Night\n# Exported today, by me\n'],
  ['a row shifted into a closing delimiter', 'title;artist;year;\nNight;Owls;1999;\nDusk;Dawn;Larks;2001;\n'],
])('takes %s for no track', async (_, text) => {
  expect(await read(text)).toMatchObject({ names: [['Owls', 'Night']], rejected: [{ line: 3 }] });
});

test('counts the limit of a name in characters', async () => {
  expect((await read(`artist,title\nOwls,${'🎸'.repeat(500)}\n`)).usable).toHaveLength(1);
});

test('reads a table of many hundred columns', async () => {
  const text = `${numbered(600, (n) => `x${n}`)},artist,title\n${numbered(600, () => 1)},Owls,Night\n`;
  expect((await read(text)).names).toEqual([['Owls', 'Night']]);
});
