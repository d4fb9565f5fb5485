import { expect, test } from 'vitest';
import { read } from './reading.ts';

const withLengths = (header, cells) =>
  read(`artist\ttitle\t${header}\n${cells.map((cell) => `Owls\tNight\t${cell}\n`).join('')}`);

test.each([
  ['Duration', ['225000', '4000', '224500'], [225, 4, 225]],
  ['Duration', ['225', '3700', '0', '', 'NA'], [225, 3700, null, null, null]],
  ['Duration', ['3600', '7200'], [3600, 7200]],
  ['Length', ['3:45', '00:03:45', '1:02:05', '75:00', '3:44.6'], [225, 225, 3725, 4500, 225]],
  ['Length', ['225', '1,412', '180'], [225, 1412, 180]],
  ['Length', ['1,412'], [1412]],
  ['Length', ['225.493', '1412.004', '180.5'], [225, 1412, 181]],
  ['Length', ['225,493', '1,412,004'], [225, 1412]],
  ['Length', ['3.75', '4', '2,5'], [225, 240, 150]],
  ['Length', ['3.750', '4.125'], [225, 248]],
  [
    'Length',
    ['225s', '3m 45s', '3 min', 'PT3M45S', '1h 2m 5s', `3'45"`, '3分45秒'],
    [225, 225, 180, 225, 3725, 225, 225],
  ],
  [
    'Length',
    ['225000 ms', '225,000 ms', '3.75 minutes', '0 days 00:03:45', '３：４５'],
    [225, 225, 225, 225, 225],
  ],
  ['Length', ['225000000000'], [225]],
  ['Length', ['0.002604167'], [225]],
  ['Length', ['03:45:00', '4:12:00 AM', '12:58:00 AM'], [225, 252, 58]],
  ['Length', ['3:45', '25:10:00'], [225, 1510]],
  ['Length', ['1:00:00', '1:30:00'], [3600, 5400]],
  ['Length', ['00:03:00', '00:04:00'], [180, 240]],
  ['Length (mm:ss)', ['3.45', '4.1'], [225, 250]],
  ['Duration (ms)', ['225.000', '225 000', '1.412.000'], [225, 225, 1412]],
  ['Duration (ms)', ['2.25e5', '225000.0', '225000.125'], [225, 225, 225]],
  ['Duration (ms)', ['9000'], [9]],
  ['duration_ms', ['3.75', '4.5'], [225, 270]],
  ['Duration (s)', ['9', '12'], [9, 12]],
  ['Duration (s)', ['225.493', '9.100'], [225, 9]],
  ['Minutes', ['3.75', '62'], [225, 3720]],
  ['duration_in min/ms', ['225000', '3.75'], [225, 225]],
  ['Time', ['225', '3:45'], [225, 225]],
  ['Time', ['1609459200', '1609459500'], [null, null]],
  ['Time', ['21:04', '21:09'], [null, null]],
  ['Time', ['2021-01-31 12:34'], [null]],
  ['Start time\tPlaytime', ['21:04:00\t00:01:10'], [null]],
  ['Minutes\tSeconds', ['3\t45'], [null]],
])('under %j, %j are %j seconds', async (header, cells, seconds) => {
  const { usable } = await withLengths(header, cells);
  expect(usable.map((row) => row.track.seconds)).toEqual(seconds);
  expect(usable.filter((row) => row.warning)).toEqual([]);
});

test.each(['about four', '-30', '3:75', '1e99', '225000'])(
  'the length %j is lost, not its track',
  async (cell) => {
    const { usable } = await withLengths('Length', ['200', '210', cell]);
    expect(usable[2]).toMatchObject({ track: { seconds: null }, warning: expect.stringContaining(cell) });
  },
);

test('says which unit it guessed, and nothing where the header names it', async () => {
  expect((await withLengths('Duration', ['225000'])).layout.notes.join()).toContain('milliseconds');
  expect((await withLengths('Duration (ms)', ['225000'])).layout.notes).toEqual([]);
});
