import { beforeAll, describe, expect, it } from 'vitest';
import { useApp } from '../../support/app.ts';
import { csvFile, importFile, manyRows, serverWith } from '../../support/catalog.ts';
import { namesOf, pagesOf, rowsOf, titlesIn } from '../../support/replies.ts';

const app = useApp();

describe('/artists', () => {
  let ann;
  beforeAll(async () => {
    const artists = [
      'ABBA',
      'abc',
      'Ärger',
      'Air',
      'Azure',
      'The Owls',
      'The Temptations',
      '2Pac',
      '!!!',
      'Кино',
      '夜遊び',
      'Łona',
    ];
    ({ ann } = await serverWith(
      app,
      artists.map((artist) => [artist, 'Song']),
    ));
  });
  const listed = async (options) => rowsOf(await ann.run('artists', options));

  it('sorts without regard to case or accents, either way', async () => {
    expect(await listed({ letter: 'a' })).toEqual(['ABBA', 'abc', 'Air', 'Ärger', 'Azure']);
    for (const options of [
      { letter: 'A desc' },
      { letter: 'ä', order: 'desc' },
      { letter: 'A desc (5 artists)' },
    ]) {
      expect(await listed(options)).toEqual(['Azure', 'Ärger', 'Air', 'abc', 'ABBA']);
    }
  });

  it.each([
    ['O', ['The Owls']],
    ['T', ['The Temptations', 'The Owls']],
    ['#', ['!!!', '2Pac']],
    ['7', ['!!!', '2Pac']],
    ['к', ['Кино']],
    ['夜', ['夜遊び']],
    ['L', ['Łona']],
    ['Ar', ['Ärger', 'Azure']],
  ])('lists under %s', async (letter, names) => {
    expect(await listed({ letter })).toEqual(names);
  });

  it('leads from the index to a letter, an artist, and into a first playlist', async () => {
    const index = await ann.run('artists');
    expect(index.ephemeral).toBe(true);
    expect(index.text).toContain('12 artists');
    expect(index.buttons.map(({ label }) => label)).toEqual(['#', 'A', 'L', 'O', 'T', 'К', '夜']);
    const tracks = await (await index.click('O')).click('Tracks');
    expect(tracks.links).toEqual(['https://www.youtube.com/results?search_query=The+Owls+Song']);
    expect((await tracks.click('Add')).text).toMatch(
      /Added Song by The Owls to My playlist[\s\S]*now registered/,
    );
    expect(await titlesIn(ann, 'My playlist')).toEqual(['Song']);
  });

  it('offers the index for a letter that nobody is under', async () => {
    const reply = await ann.run('artists', { letter: 'Q' });
    expect(reply.text).toContain('No artist is under Q.');
    expect(reply.buttons).toHaveLength(7);
  });

  it('suggests letters with their order', async () => {
    expect(await ann.suggest('artists', 'letter', 'a d')).toEqual([
      { name: 'A desc (5 artists)', value: 'A desc' },
      { name: 'A (5 artists)', value: 'A' },
    ]);
  });
});

describe('pages', () => {
  it.each(['asc', 'desc'])(
    'hold sixty 90-character artists once each, forwards and back (%s)',
    async (order) => {
      const names = Array.from({ length: 60 }, (_, n) => `A${'_*'.repeat(43)} ${String(n).padStart(2, '0')}`);
      const { ann } = await serverWith(
        app,
        names.map((name) => [name, 'Song']),
      );
      const reply = await ann.run('artists', { letter: 'A', order });
      const forwards = await pagesOf(reply);
      expect(forwards.flat()).toEqual(order === 'asc' ? names : names.toReversed());
      expect(reply.text).toMatch(/60 artists.*51–60/);
      expect(await pagesOf(reply, 'Previous')).toEqual(forwards.toReversed());
    },
  );

  it('fit the longest names and links that a catalogue takes', async () => {
    const rows = Array.from({ length: 10 }, (_, n) => [
      '*'.repeat(500),
      `${n}${'夜_'.repeat(249)}`,
      '`'.repeat(500),
      99,
      n % 2 ? `https://example.com/${'(x)'.repeat(150)}` : '',
    ]);
    const { admin, ann } = await serverWith(app);
    await importFile(admin, csvFile(rows, ['artist', 'track', 'genre', 'seconds', 'music_file']));
    const tracks = await (await ann.run('genres')).click('Tracks');
    expect(rowsOf(tracks).map((title) => title[0])).toEqual([...'0123456789']);
    for (let nth = 0; nth < 10; nth++) await tracks.click('Add', { nth });
    expect(await titlesIn(ann, 'My playlist')).toHaveLength(10);
    expect((await tracks.select(/^1/)).text).toContain('1:39');
  });

  it('of a genre have true totals, ends and a jump', async () => {
    const rows = [...'ABCDEFGHI'].flatMap((letter) =>
      [1, 2, 3, 4, 5].map((n) => [`${letter} band`, `${letter}${n}`, 'Folk']),
    );
    const { ann } = await serverWith(app, [...rows, ['Z', 'Loose']]);
    expect((await ann.run('genres')).text).toMatch(/2 genres\s+Folk\s+45 tracks\s+No genre\s+1 track/);
    const reply = await ann.run('tracks genre', { genre: 'folk' });
    expect((await pagesOf(reply)).flat()).toEqual(rows.map(([, title]) => title));
    expect(rowsOf(await reply.click('First'))[0]).toBe('A1');
    expect(rowsOf(await reply.click('Last'))).toEqual(['I1', 'I2', 'I3', 'I4', 'I5']);
    expect(rowsOf(await reply.select('D'))[0]).toBe('D1');
    expect((await pagesOf(reply, 'Previous')).reverse().flat()).toEqual(
      rows.slice(0, 25).map(([, title]) => title),
    );
    expect(rowsOf(await ann.run('tracks genre', { genre: 'No genre' }))).toEqual(['Loose']);
  });

  it('turn after a restart, and after their anchor is removed', async () => {
    const { admin, ann } = await serverWith(app, manyRows(25, { from: 100 }));
    const reply = await ann.run('tracks genre', { genre: 'Rock' });
    await app.restartBot();
    expect(rowsOf(await reply.click('Next'))[0]).toBe('Song 110');
    await admin.run('catalog remove', { track: 'Song 119' });
    expect((await reply.click('Next')).text).toContain('24 tracks · showing 1–10');
  });
});

describe("members' text", () => {
  it('is shown literally, and pings nobody', async () => {
    const artists = [
      'a_b',
      '*star*',
      '[x](https://example.com)',
      '<@1234567890123456789>',
      '# big',
      '||spoiler||',
    ];
    const { ann } = await serverWith(
      app,
      artists.map((artist) => [artist, artist, 'Odd']),
    );
    const name = "`it's` @everyone";
    const replies = [
      await ann.run('playlist create', { name }),
      await ann.run('tracks genre', { genre: 'Odd' }),
    ];
    for (let nth = 0; nth < artists.length; nth++) replies.push(await replies[1].click('Add', { nth }));
    const shown = await ann.run('playlist show', { playlist: name });
    const posted = await shown.click('Post to channel');
    for (const artist of artists)
      for (const reply of [replies[1], shown, posted])
        expect(reply.text).toContain(`${artist}\n${artist} · `);
    for (const reply of [replies[0], shown, posted, await ann.run('playlist create', { name })])
      expect(reply.text).toContain(name);
    expect([...replies, shown, posted].flatMap((reply) => reply.pinged)).toEqual([]);
    expect(posted.links).not.toContain('https://example.com');
  });
});

describe('a catalogue', () => {
  it('is never seen from another server, not even with its ids', async () => {
    const here = await serverWith(app, [['Secret Artist', 'Secret Song', 'Secret Genre']]);
    const there = await serverWith(app, [['Other', 'Tune', 'Pop']]);
    const visitor = here.ann.in(there.guild);
    // A command waits for the search index, which a suggestion does not.
    for (const member of [here.ann, visitor]) await member.run('tracks search', { query: 'secret' });
    const [choice] = await here.ann.suggest('tracks info', 'track', 'secret');
    const buttons = [
      ...(await here.ann.run('genres')).buttons,
      ...(await here.ann.run('tracks info', { track: choice.value })).buttons,
    ];
    expect(namesOf(await visitor.suggest('tracks info', 'track', 'secret'))).toEqual([]);
    expect((await visitor.run('playlist add', { track: choice.value })).text).toContain(
      'no longer in the catalogue',
    );
    for (const { customId } of buttons.filter((button) => button.customId)) {
      expect((await visitor.press(customId)).text).toContain('no longer in the catalogue');
    }
  });

  it('that is empty says what to do', async () => {
    const { ann } = await serverWith(app);
    expect((await ann.run('genres')).text).toContain('An admin can fill it with /catalog import');
    expect(await ann.suggest('tracks genre', 'genre', 'r')).toEqual([]);
  });
});
