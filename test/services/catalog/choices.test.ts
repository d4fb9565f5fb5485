// Discord sends a choice's name in place of its value when a command is pasted, or the channel is switched.
import { beforeAll, describe, expect, it } from 'vitest';
import { commands } from '../../../src/commands/all.ts';
import { useApp } from '../../support/app.ts';
import { csvFile, expectConsistent, importFile, serverWith } from '../../support/catalog.ts';
import { makePlaylist, namesOf } from '../../support/replies.ts';

const app = useApp();

const HEADER = ['artist', 'track', 'album', 'seconds', 'genre', 'track_id'];
const LONG =
  'Goldberg Variations, an aria with diverse variations for a harpsichord with two manuals, BWV 988, number';
const idOf = (n) => `00000000-0000-4000-8000-${String(n).padStart(12, '0')}`;
const ROWS = [
  ['The Owls', 'Night Air', 'Studio', 100],
  ['The Owls', 'Night Air', 'Live', 100],
  ['The Owls', 'Night Air', '', 100],
  ['The Owls', 'Twin', 'Same', 100],
  ['The Owls', 'Twin', 'Same', 100],
  ['Bach', `${LONG} one`, 'Keys', 60],
  ['Bach', `${LONG} two`, 'Keys', 60],
  ['Bach', 'Aria', `${LONG} one`, 60],
  ['Bach', 'Aria', `${LONG} two`, 60],
  [`${LONG} one`, 'Solo', '', 60, `${LONG.replaceAll(',', '')} one`],
  [`${LONG} two`, 'Solo', '', 60, `${LONG.replaceAll(',', '')} two`],
  ['A · B', 'Up — Down (1:00)', '', ''],
  ['歌手', `${'東京の夜'.repeat(30)}一`, '', 60],
  ['歌手', `${'東京の夜'.repeat(30)}二`, '', 60],
].map(([artist, title, album, seconds, genre], n) => [artist, title, album, seconds, genre, idOf(n)]);

async function filledServer() {
  const server = await serverWith(app);
  await importFile(server.admin, csvFile(ROWS, HEADER));
  // A command waits for the search index, which a suggestion does not.
  await server.ann.run('tracks search', { query: 'night' });
  return server;
}

const entriesOf = async (member, name) =>
  app.store.entries.all((await app.store.playlists.ownedBy(member.id)).find((each) => each.name === name));

/** The choices, once it is checked that no two read the same. */
async function distinctChoices(member, command, option, typed, count, others = {}) {
  const choices = await member.suggest(command, option, typed, others);
  expect(new Set(namesOf(choices)).size).toBe(count);
  expect(choices).toHaveLength(count);
  return choices;
}

describe('a choice sent as its name', () => {
  let server;
  beforeAll(async () => {
    server = await filledServer();
  });

  it('is tested here for each source of suggestions', () => {
    const options = new Set(commands.flatMap(({ autocomplete }) => Object.keys(autocomplete)));
    expect([...options].sort()).toEqual([
      'album',
      'artist',
      'command',
      'entry',
      'genre',
      'letter',
      'playlist',
      // It needs stations, and so is in radio.test.ts.
      'station',
      'track',
      // It needs a library, and so is in playback.test.ts.
      'what',
    ]);
  });

  it.each([
    ['tracks info', 'track', '', ROWS.length],
    ['tracks info', 'track', 'night', 3],
    ['tracks info', 'track', 'bach number one', 2],
    ['tracks artist', 'artist', 'goldberg', 2],
    ['tracks genre', 'genre', 'goldberg', 2],
    ['tracks album', 'album', 'goldberg', 2],
    ['albums', 'artist', 'goldberg', 2],
    ['artists', 'letter', '', 6],
    ['artists', 'letter', 'b', 2],
    ['help', 'command', 'account', 4],
  ])('gives what its value gives: /%s %s:%s', async (command, option, typed, count) => {
    const { ann } = server;
    const shown = async (given) => {
      const { text, buttons } = await ann.run(command, { [option]: given });
      return { text, buttons };
    };
    for (const { name, value } of await distinctChoices(ann, command, option, typed, count))
      expect(await shown(name), name).toEqual(await shown(value));
  });

  it('adds that very track, from the catalogue and then from a DM', async () => {
    const member = server.guild.member();
    const choices = await distinctChoices(member, 'playlist add', 'track', '', ROWS.length);
    await makePlaylist(member, 'Here', namesOf(choices));
    const idsIn = async (name) => (await entriesOf(member, name)).map(({ track }) => track.id);
    expect(await idsIn('Here')).toEqual(choices.map(({ value }) => value));

    const own = await distinctChoices(member.inDm(), 'playlist add', 'track', '', ROWS.length);
    await makePlaylist(member.inDm(), 'There', namesOf(own));
    expect(await idsIn('There')).toEqual((await idsIn('Here')).reverse());
  });

  it('is never a link cut short', async () => {
    const member = server.guild.member();
    const links = [90, 91, 96].map((length) => 'https://example.com/'.padEnd(length, 'x'));
    const sent = [];
    for (const link of links)
      sent.push((await member.suggest('playlist add', 'track', link))[0]?.name ?? link);
    await makePlaylist(member, 'Links', sent);
    expect((await entriesOf(member, 'Links')).map(({ track }) => track.musicFile)).toEqual(links);
  });

  it('opens that very playlist, among namesakes and long names', async () => {
    const { guild } = await serverWith(app);
    const [viewer, ann, otherAnn] = ['Bob', 'Ann', 'Ann'].map((name) => guild.member({ name }));
    const lists = [
      [viewer, 'Mix (shared by Ann)'],
      [ann, 'Mix'],
      [otherAnn, 'Mix'],
      [ann, `${LONG.slice(0, 95)} one`],
      [ann, `${LONG.slice(0, 95)} two`],
    ];
    for (const [index, [owner, playlist]] of lists.entries()) {
      await makePlaylist(owner, playlist, [`A - Song ${index}`]);
      await owner.run('playlist share', { playlist, access: 'view' });
    }
    const shown = async (playlist) => (await viewer.run('playlist show', { playlist })).text;
    for (const { name, value } of await distinctChoices(
      viewer,
      'playlist show',
      'playlist',
      '',
      lists.length,
    ))
      expect(await shown(name), name).toBe(await shown(value));
  });

  it('removes that very entry, and asks if it has moved among others like it', async () => {
    const member = server.guild.member();
    await makePlaylist(member, 'Mix', [0, 1, 5, 6, 6].map(idOf));
    const choices = await distinctChoices(member, 'playlist remove', 'entry', '', 5, { playlist: 'Mix' });
    const remove = (index) => member.run('playlist remove', { playlist: 'Mix', entry: choices[index].name });
    for (const index of [3, 1]) await remove(index);
    expect((await remove(4)).text).toMatch(/Which do you mean|Is it one of these/);
    expect((await entriesOf(member, 'Mix')).map(({ id }) => id)).toEqual(
      [0, 2, 4].map((index) => choices[index].value),
    );
  });
});

describe('/catalog remove', () => {
  it('takes the named one of a song on several albums, and not another when pasted again', async () => {
    const { guild, admin } = await filledServer();
    const choices = await admin.suggest('catalog remove', 'track', '');
    const gone = [1, 2, 4, 6].map(idOf);
    for (const id of gone) {
      const track = choices.find(({ value }) => value === id).name;
      expect((await admin.run('catalog remove', { track })).text).toContain('Removed');
      expect((await admin.run('catalog remove', { track })).text, track).toContain('Is it one of these?');
    }
    const left = (await expectConsistent(app.store, guild.id)).map(({ id }) => id);
    expect(left.sort()).toEqual(ROWS.map((row) => row[5]).filter((id) => !gone.includes(id)));
  });

  it.each(['night air the owls', 'Night Air — The Owls (1:40)'])(
    'asks which album %s means',
    async (track) => {
      const { admin } = await filledServer();
      const question = await admin.run('catalog remove', { track });
      expect([question.text, question.buttons.length]).toEqual([
        expect.stringContaining('Which do you mean?'),
        3,
      ]);
    },
  );
});
