import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { preview } from '../../../src/cli/preview.ts';
import { settings } from './reading.ts';

const folder = mkdtempSync(join(tmpdir(), 'playlist-bot-preview-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function previewOf(text, options = {}) {
  const path = join(folder, 'tracks.csv');
  writeFileSync(path, text);
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  const error = await preview(path, options, settings).catch((thrown) => thrown);
  const printed = write.mock.calls.map(([chunk]) => chunk).join('');
  write.mockRestore();
  return { printed, refusal: error?.message };
}

const CSV = 'artist,title,genre,length\nOwls,Night,folk,3:45\nOwls,,,\nOwls,Night,,soon\n';

test('JSON lists every usable row, repeats included, and the rejected ones', async () => {
  expect(JSON.parse((await previewOf(CSV, { json: true })).printed)).toMatchObject({
    tracks: [
      { line: 2, artist: 'Owls', title: 'Night', genres: ['folk'], seconds: 225 },
      { line: 4, artist: 'Owls', title: 'Night', genres: [], seconds: null },
    ],
    rejected: [{ line: 3, reason: 'no title' }],
  });
});

test('the summary shows format, columns, tracks, warnings and rejections', async () => {
  const { printed } = await previewOf(CSV);
  for (const part of [
    'CSV with commas, UTF-8',
    '"title" (column 2)',
    'Owls - Night (3:45; folk)',
    '"soon"',
    'line 3: no title',
  ]) {
    expect(printed).toContain(part);
  }
});

test('the columns of further details are named apart from those that can be chosen', async () => {
  const text = 'artist,title,Released\nOwls,Night,1997\n';
  expect((await previewOf(text)).printed).toMatch(/year +"Released" \(column 3\).*Night \(1997\)/s);
  const { columns, detailColumns } = JSON.parse((await previewOf(text, { json: true })).printed);
  expect([columns, detailColumns]).toEqual([{ artist: 'artist', title: 'title' }, { year: 'Released' }]);
});

test('a refusal late in the file leaves no half of the JSON', async () => {
  const outcome = await previewOf(`${CSV}${'Owls,Night,,\n'.repeat(20_000)}Owls,"Dusk\n`, { json: true });
  expect(outcome).toEqual({ printed: '', refusal: expect.stringContaining('line 20005') });
});

test('unclear columns show the first rows and the flags to pass', async () => {
  const { refusal } = await previewOf('1|Night|Owls\n2|Dawn|Larks\n');
  expect(refusal).toMatch(/3 +Column 3 +Owls \| Larks/);
  expect(refusal).toContain('--artist N --title N');
});

test.each([
  ['numbers', '1|Night|Owls\n', { artist: '3', title: '2' }],
  ['a header, or none', 'Name,Composer,Genre\nNight,Owls,folk\n', { artist: 'composer', genre: 'none' }],
  [
    'headers in an unknown language',
    'Esitaja,Pealkiri\nOwls,Night\n',
    { artist: 'Esitaja', title: 'Pealkiri' },
  ],
])('flags choose columns by %s', async (_, text, flags) => {
  const { printed } = await previewOf(text, { json: true, ...flags });
  expect(JSON.parse(printed).tracks).toMatchObject([{ artist: 'Owls', title: 'Night', genres: [] }]);
});

test.each(['singer', '0', '9', 'none'])(
  '--artist %s is refused with the columns there are',
  async (artist) => {
    expect((await previewOf(CSV, { artist })).refusal).toMatch(/names no column.*4 +length/s);
  },
);

test('a missing file and a folder are refused by name', async () => {
  await expect(preview(join(folder, 'gone.csv'), {}, settings)).rejects.toThrow(/no file .*gone\.csv/);
  await expect(preview(folder, {}, settings)).rejects.toThrow(/is a folder/);
});
