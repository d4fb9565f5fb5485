import { randomBytes } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { isLookupOn } from '../../../src/actions/links/lookup.ts';
import { messageCommand } from '../../../src/playground/stand-in/actions.ts';
import { memberMessage } from '../../../src/playground/stand-in/message.ts';
import { parseSettings } from '../../../src/support/settings.ts';
import { useApp } from '../../support/app.ts';
import { csvFile, importFile, serverWith } from '../../support/catalog.ts';
import { perform } from '../../support/discord-driver/reply.ts';
import { useLinkServices } from '../../support/link-services.ts';
import { formOf, labelsOf, titlesIn } from '../../support/replies.ts';

const services = useLinkServices();
const app = useApp({ LINK_LOOKUP: 'true' });

const KNOWN = 'https://open.spotify.com/track/1aB2cD3eF4gH5iJ6kL7mN8';
const COLUMNS = ['artist', 'track', 'track_length_in_seconds', 'music_file'];
/** New each time, since answers are cached. */
const newId = (length) => randomBytes(length).toString('hex').slice(0, length);
const newNumber = () => Number.parseInt(newId(8), 16);
const newVideo = () => `https://youtu.be/${newId(11)}`;
const newSpotify = () => `https://open.spotify.com/track/${newId(22)}`;

async function server() {
  const made = await serverWith(app);
  const rows = [
    ['Nora Vale', 'Paper Harbour', 200, KNOWN],
    ['Nora Vale', 'Glass Tide', 235],
  ];
  await importFile(made.admin, csvFile(rows, COLUMNS));
  return { ...made, add: (track) => made.ann.run('playlist add', { track }) };
}

it('looks links up by default only with the real Discord', () => {
  const real = { DISCORD_TOKEN: 'x' };
  const variants = [
    real,
    {},
    { ...real, DISCORD_API_URL: 'http://127.0.0.1/api' },
    { ...real, LINK_LOOKUP: 'false' },
  ];
  expect(variants.map((variables) => isLookupOn(parseSettings(variables)))).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

describe('a link that the catalogue has', () => {
  it('finds its track in any form, and asks nobody', async () => {
    const { ann, add } = await server();
    const forms = [
      `${KNOWN}?si=0123`,
      KNOWN.replace('/track', '/intl-de/track'),
      `spotify:track:${KNOWN.slice(-22)}`,
      `<${KNOWN}>`,
    ];
    for (const form of forms) {
      expect((await add(form)).text).toContain('Added Paper Harbour by Nora Vale');
      expect((await ann.run('tracks search', { query: form })).text).toMatch(/1 match.*Paper Harbour/s);
      expect(await ann.suggest('playlist add', 'track', form)).toMatchObject([
        { name: 'Paper Harbour — Nora Vale (3:20)' },
      ]);
    }
    expect(services.asked).toEqual([]);
  });

  it('follows an edit of the track', async () => {
    const { admin, add } = await server();
    await add(KNOWN);
    await admin.run('catalog remove', { track: 'Paper Harbour' });
    expect((await add(KNOWN)).text).toContain('Added A Spotify track to');
  });
});

describe('any other link', () => {
  it('is named by its service, and then is the same song in the catalogue', async () => {
    const { ann, add } = await server();
    const cases = [
      [
        `${newVideo()}?si=secret`,
        'https://www.youtube.com/oembed?',
        { title: 'Nora Vale - Glass Tide (Official Video)', author_name: 'NoraValeVEVO' },
      ],
      [
        `https://music.apple.com/de/album/x/1?i=${newNumber()}`,
        'https://itunes.apple.com/lookup?id=',
        {
          results: [
            {
              wrapperType: 'track',
              trackName: 'Glass Tide',
              artistName: 'Nora Vale',
              trackTimeMillis: 236_400,
            },
          ],
        },
      ],
      [
        `https://www.deezer.com/en/track/${newNumber()}`,
        'https://api.deezer.com/track/',
        { title: 'Glass Tide (Remastered)', artist: { name: 'Nora Vale' }, duration: 234 },
      ],
      [
        `https://soundcloud.com/nora/${newId(8)}`,
        'https://soundcloud.com/oembed?',
        { title: 'Glass Tide by Nora Vale', author_name: 'Nora Vale' },
      ],
    ];
    for (const [link, endpoint, answer] of cases) {
      services.answers.set(endpoint, answer);
      const reply = await add(link);
      expect([reply.text, labelsOf(reply)]).toEqual([
        expect.stringContaining('Added Glass Tide by Nora Vale'),
        expect.arrayContaining(['Details']),
      ]);
      expect((await ann.run('tracks search', { query: link })).text).toMatch(/1 match.*Glass Tide/s);
    }
    expect(services.asked).toHaveLength(cases.length);
    expect(services.asked.join()).not.toContain('secret');
  });

  it("keeps the service's name, as text, where the catalogue lacks the song", async () => {
    const { ann, add } = await server();
    const link = newVideo();
    services.answers.set('oembed', {
      title: `@everyone - **Loud**\n${'x'.repeat(900)}`,
      author_name: 'Someone',
    });
    const reply = await add(link);
    expect([reply.text, reply.pinged]).toEqual([
      expect.stringMatching(/Added \*\*Loud\*\* x+… by @everyone/),
      [],
    ]);
    expect((await ann.run('tracks search', { query: link })).text).toContain(
      'The catalogue has nothing like',
    );
  });

  it('leads to a question where Spotify gives only a title that the catalogue has', async () => {
    const { ann, add } = await server();
    services.answers.set('https://open.spotify.com/oembed?', { title: 'Glass Tide' });
    const link = newSpotify();
    await (await add(link)).click('This one');
    expect(labelsOf(await (await add(link)).click('Add the link'))).toContain('Name it');
    expect((await ann.run('playlist show', { playlist: 'My playlist' })).text).toMatch(
      /Glass Tide\nNora Vale.*Glass Tide\nUnknown artist/s,
    );
  });

  it.each([
    ['Glass Tide - 2011 Remaster', 'Is it one of these?'],
    ['Glass Tide (Remastered)', 'Is it one of these?'],
    ['Glass Tide (feat. Ivo Pell)', 'Is it one of these?'],
    ['Glass Tide - Live / Remastered', 'Added Glass Tide - Live'],
    ['Glass Tide - Remix', 'Added Glass Tide - Remix'],
  ])('compares the lone title %s as that of a song', async (title, reply) => {
    const { add } = await server();
    services.answers.set('https://open.spotify.com/oembed?', { title });
    expect((await add(newSpotify())).text).toContain(reply);
  });

  it('is followed, if short, only to its own service', async () => {
    const { add } = await server();
    const redirect = (location) => (response) => response.writeHead(302, { location }).end();
    services.answers
      .set('spotify.link/good', redirect(`${KNOWN}?si=1`))
      .set('spotify.link/astray', redirect('https://example.org/'));
    services.answers.set(
      'link.deezer.com',
      redirect(`https://link.deezer.com/?dest=${encodeURIComponent('https://www.deezer.com/album/5')}`),
    );
    expect((await add('https://spotify.link/good')).text).toContain('Added Paper Harbour');
    expect((await add('https://spotify.link/astray')).text).toContain('Added A Spotify link');
    expect((await add('https://link.deezer.com/s/abc')).text).toContain('That link is to an album on Deezer');
    expect(services.asked.map((address) => new URL(address).hostname)).toEqual([
      'spotify.link',
      'spotify.link',
      'link.deezer.com',
    ]);
  });

  it('is added without a name when its service fails, in whatever way', async () => {
    const { add } = await server();
    const named = JSON.stringify({ title: 'Nora Vale - Glass Tide', author_name: 'x' });
    const failures = [
      (response) => response.writeHead(401).end(named),
      (response) => response.end('Bad Request'),
      (response) => response.end('{"title": 5}'),
      (response) => response.writeHead(302, { location: '/elsewhere' }).end(),
      (response) => response.end(named + ' '.repeat(300_000)),
      (response) => response.destroy(),
      (response) => response.write('{'),
    ];
    for (const failure of failures) {
      services.answers.set('oembed', failure);
      expect((await add(newVideo())).text, `${failure}`).toContain('Added A YouTube track to');
    }
    services.answers.set('deezer', { error: { code: 800 } }).set('itunes', { results: [] });
    expect((await add(`https://deezer.com/track/${newNumber()}`)).text).toContain('Added A Deezer track to');
    expect((await add(`https://music.apple.com/song/${newNumber()}`)).text).toContain(
      'Added An Apple Music track to',
    );
    expect(services.asked).toHaveLength(failures.length + 2);
  });

  it('is sent to no other host, and only so often', async () => {
    const { ann, bob, add } = await server();
    expect((await add('https://tidal.com/track/5')).text).toContain('Added A Tidal track to');
    expect((await add('https://www.example.org/song?utm_source=x')).text).toContain(
      'Added A link to example.org to',
    );
    expect(services.asked).toEqual([]);
    await ann.runOnMessage('Add to playlist', { content: Array.from({ length: 20 }, newVideo).join(' ') });
    expect(services.asked).toHaveLength(12);
    await bob.run('playlist add', { track: newVideo() });
    expect(services.asked).toHaveLength(13);
  });

  it('can be named by hand, in its place, with Undo', async () => {
    const { ann, add } = await server();
    const reply = await add(newSpotify());
    await add('Paper Harbour');
    const form = await formOf(reply.click('Name it'), 'Name it');
    expect((await form.submit({ artist: ' ', title: 'x' })).text).toContain(
      'needs both an artist and a title',
    );
    const named = await form.submit({ artist: 'nora vale', title: 'glass tide' });
    expect(await titlesIn(ann, 'My playlist')).toEqual(['Glass Tide', 'Paper Harbour']);
    await named.click('Undo');
    expect(await titlesIn(ann, 'My playlist')).toEqual(['A Spotify track', 'Paper Harbour']);
  });

  it('is one with its other forms for dedupe, also as an earlier release stored them', async () => {
    const { ann, add } = await server();
    const [one, other] = [newSpotify(), newSpotify()];
    const old = [one, `${one}?si=a`].map((link) => ['open.spotify.com', link.slice(8), '', link]);
    await ann.run('playlist import', { file: csvFile(old, COLUMNS), name: 'Old' });
    for (const link of [other, one.replace('/track', '/intl-fr/track'), newSpotify()]) await add(link);
    expect((await add(`${other}?si=b`)).text).toContain('It was already there');
    await ann.run('playlist dedupe', { playlist: 'Old' });
    expect(await titlesIn(ann, 'Old')).toEqual([one.slice(8), 'A Spotify track', 'A Spotify track']);
  });

  it("is not added if it is an album's or a playlist's", async () => {
    const { ann, add } = await server();
    expect((await add(KNOWN.replace('track', 'playlist'))).text).toMatch(
      /to a playlist on Spotify.*Exportify.*\/playlist import/,
    );
    expect((await add('https://nora.bandcamp.com/album/shore')).text).toContain('to an album on Bandcamp');
    expect(await app.store.playlists.ownedBy(ann.id)).toEqual([]);
  });
});

describe('a file', () => {
  it('of nothing but links becomes a playlist, as if each were added', async () => {
    const { ann, bob } = await server();
    const links = [KNOWN, newVideo(), 'https://example.org/song'];
    const data = [...links, 'https://deezer.com/album/1'].join('\n');
    const reply = await ann.run('playlist import', { file: { name: 'links.txt', data } });
    expect(reply.text).toMatch(/Imported 3 tracks.*1 matched.*1 row could not be used/s);
    for (const track of links) await bob.run('playlist add', { track });
    expect(await titlesIn(ann, 'links')).toEqual(await titlesIn(bob, 'My playlist'));
  });

  it('keeps the songs that share one video apart', async () => {
    const { ann } = await server();
    const video = newVideo();
    const file = csvFile(
      ['One', 'Two', 'one'].map((title) => ['Owls', title, '', video]),
      COLUMNS,
    );
    await ann.run('playlist import', { file });
    await ann.run('playlist dedupe', { playlist: 'tracks' });
    await ann.run('playlist add', { track: `Owls - Three ${KNOWN}` });
    expect(await titlesIn(ann, 'tracks')).toEqual(['One', 'Two', 'Three']);
  });
});

describe('Add to playlist', () => {
  it("adds a message's links to the playlist last used, named from their previews, with one Undo", async () => {
    const { ann } = await server();
    await ann.run('playlist create', { name: 'Finds' });
    const [previewed, bare] = [newSpotify(), 'https://tidal.com/track/9'];
    const reply = await ann.runOnMessage('Add to playlist', {
      content: `Hear ${previewed}?si=1, <${KNOWN}> and ${bare}! Again: ${previewed} https://example.org/cat.gif https://deezer.com/album/1`,
      embeds: [{ url: previewed, title: 'Night Tram', description: 'Ivo Pell · Lines · Song · 2020' }],
    });
    expect(reply.text).toMatch(/Added 3 tracks to Finds.*to an album on Deezer.*Night Tram by Ivo Pell/s);
    expect(labelsOf(reply).filter((label) => label === 'Name it')).toHaveLength(1);
    expect(await titlesIn(ann, 'Finds')).toEqual(['Night Tram', 'Paper Harbour', 'A Tidal track']);
    expect(services.asked).toEqual([]);
    await reply.click('Undo');
    expect(await titlesIn(ann, 'Finds')).toEqual([]);
  });

  it('finds a link in a forwarded message, in the text of an embed and in components', async () => {
    const { ann } = await server();
    const { standIn } = app.discord;
    const text = (content) => ({ type: 17, components: [{ type: 10, content }] });
    const listen = { type: 1, components: [{ type: 2, style: 5, label: 'Listen', url: KNOWN }] };
    const bodies = [
      { content: `Hear ${KNOWN}` },
      { embeds: [{ type: 'rich', url: 'https://bot.example/queue', description: `[Now](${KNOWN})` }] },
      { embeds: [{ type: 'rich', fields: [{ name: 'Song', value: KNOWN }] }] },
      { components: [text(`**Now**\n<${KNOWN}>\nhttps://bot.example/help`)] },
      { components: [listen] },
    ];
    for (const body of bodies) {
      const empty = memberMessage(ann.sender, '');
      const whole = { ...empty.body, ...body };
      for (const message of [
        { ...empty, body: whole },
        { ...empty, forwarded: whole },
      ]) {
        const reply = await perform(standIn, messageCommand(standIn, ann.sender, 'Add to playlist', message));
        expect(reply.text).toContain('Added Paper Harbour');
        await reply.click('Undo');
      }
    }
  });

  it("takes no bot's heading for an artist", async () => {
    const { ann } = await server();
    const embeds = ['Night Tram', 'Ivo Pell - Lines'].map((title, at) => ({
      type: 'rich',
      url: at === 0 ? 'https://tidal.com/track/8' : newVideo(),
      title,
      author: { name: 'Up next' },
    }));
    embeds.push({ ...embeds[0], url: newVideo() });
    const { text } = await ann.runOnMessage('Add to playlist', { embeds });
    expect(text).toContain('Lines by Ivo Pell');
    expect(text).not.toContain('Up next');
  });

  it('counts the links that it left out', async () => {
    const { ann } = await server();
    const content = `${KNOWN} https://deezer.com/album/1 https://deezer.com/playlist/2`;
    expect((await ann.runOnMessage('Add to playlist', { content })).text).toContain(
      '2 links that are not to tracks were left out',
    );
  });

  it("adds the track of one of the bot's own cards, unless it has left the catalogue", async () => {
    const { admin, ann, bob } = await server();
    const { standIn } = app.discord;
    const { message } = await (await ann.run('tracks info', { track: 'Glass Tide' })).click(
      'Post to channel',
    );
    const use = async () =>
      (await perform(standIn, messageCommand(standIn, bob.sender, 'Add to playlist', message))).text;
    expect(await use()).toContain('Added Glass Tide by Nora Vale to My playlist');
    await admin.run('catalog remove', { track: 'Glass Tide' });
    expect(await use()).toContain('no longer in the catalogue');
  });

  it('works in a DM, and says when there is no link', async () => {
    const { ann } = await serverWith(app);
    const use = async (content) => (await ann.inDm().runOnMessage('Add to playlist', { content })).text;
    expect(await use('Lovely song')).toContain('That message has no link');
    expect(await use('https://youtube.com/playlist?list=PL1')).toContain('to a playlist on YouTube');
    expect(await use(KNOWN)).toContain('Added A Spotify track to My playlist');
  });
});

it('asks nobody with LINK_LOOKUP off', async () => {
  await app.restartBot({ LINK_LOOKUP: '' });
  const { add } = await server();
  expect((await add(newVideo())).text).toContain('Added A YouTube track');
  expect((await add('https://spotify.link/good')).text).toContain('Added A Spotify link');
  expect(services.asked).toEqual([]);
});
