// A button's id can be edited, or pressed long after its message was made, so each control checks access itself.
import { PermissionFlagsBits } from 'discord.js';
import { beforeAll, describe, expect, it } from 'vitest';
import { components } from '../../../src/commands/all.ts';
import { catalogColumnRoutes, playlistColumnRoutes, routes } from '../../../src/views/shared/routes.ts';
import { ownKeyspace, useApp } from '../../support/app.ts';
import { csvFile, expectConsistent, importFile, manyRows, serverWith } from '../../support/catalog.ts';
import { SAMPLE_OPUS, UPLOAD_ENDED } from '../../support/playback/uploads.ts';
import { formOf, makePlaylist } from '../../support/replies.ts';

const app = useApp(ownKeyspace());

const NOT_SHARED = 'is not shared with you here';
const ONLY_VIEW = 'but not change it';
const NOT_CURATOR = 'Managing the catalogue needs the Manage Server permission';
const OTHER_SERVER = 'That import is no longer on record here';
const NO_FILE = 'That file is no longer stored';
const COLUMNS = '0.1.....';

/** Everything that a control can act on, each in a state where its rightful presser would succeed. */
let world;

const stateIn = (route, reply, label) =>
  route.read(reply.buttons.find((each) => each.label === label).customId);

beforeAll(async () => {
  const { guild, admin, ann, bob } = await serverWith(app, manyRows(3));
  const [imported] = await app.store.jobs.history(guild.id);
  await admin.run('catalog curators', { role: guild.role('Curators') });
  const [handEdit] = stateIn(
    routes.undoHandEdit,
    await admin.run('catalog add', { artist: 'A', title: 'B' }),
    'Undo',
  );
  const preview = await importFile(admin, csvFile([['New', 'Row']]), { preview: true });

  const playlistOf = async (name) => {
    await makePlaylist(ann, name, ['Song 0', 'Song 1']);
    const playlist = (await app.store.playlists.ownedBy(ann.id)).find((each) => each.name === name);
    return { id: playlist.id, entry: (await app.store.entries.all(playlist))[0].id };
  };
  const [secret, viewable] = [await playlistOf('Secret'), await playlistOf('Viewable')];
  const editor = guild.member();
  await ann.run('playlist invite', { playlist: secret.id, member: editor });
  const shared = await ann.run('playlist share', { playlist: viewable.id, access: 'view' });
  const question = await ann.run('playlist add', { track: 'song' });
  const chooser = await ann.run('playlist import', {
    file: { name: 'bare.csv', data: 'One,Two\nThree,Four\n' },
  });
  const [{ id: track }] = await expectConsistent(app.store, guild.id);
  const form = await formOf(admin.run('catalog edit', { track }));

  const uploaded = await (await admin.run('upload', { file: SAMPLE_OPUS })).until(UPLOAD_ENDED);
  const station = { id: imported.id, name: 'FM', address: 'http://radio.test', listedAs: null };
  await app.store.stations.save(guild.id, station);

  // An import that waits would make undo refuse for that reason, so it is in a server of its own.
  const busy = await serverWith(app);
  await app.worker.stop();
  await busy.admin.run('catalog import', { file: csvFile(manyRows(1)) });
  const [waiting] = await app.store.jobs.unfinished(busy.guild.id);

  world = {
    guild,
    busy,
    ann,
    bob,
    editor,
    track,
    secret,
    viewable,
    form,
    handEdit,
    upload: stateIn(routes.undoUpload, uploaded, 'Undo')[0],
    station: station.id,
    muted: guild.member({ denied: PermissionFlagsBits.SendMessages }),
    curator: guild.member({ roles: [(await app.store.guilds.byId(guild.id)).curatorRole] }),
    foreignAdmin: (await serverWith(app)).admin,
    imported: imported.id,
    previewed: stateIn(routes.confirmImport, preview, 'Import')[0],
    waiting: waiting.id,
    change: stateIn(routes.undo, shared, 'Undo')[0],
    question: stateIn(routes.pick, question, 'This one')[0],
    file: stateIn(playlistColumnRoutes.confirm, chooser, 'Import')[0],
  };
  await bob.run('register');
});

async function snapshot() {
  const { store } = app;
  const { guild, busy, ann, bob } = world;
  const ofMember = async ({ id }) => {
    const playlists = await store.playlists.ownedBy(id);
    return [
      await store.users.find(id),
      playlists,
      await Promise.all(playlists.map((each) => store.entries.all(each))),
    ];
  };
  const ofServer = async ({ id }) => [
    await store.guilds.byId(id),
    await store.catalogs.current(id),
    await store.jobs.history(id),
    await store.uploads.of(id),
    await store.stations.of(id),
  ];
  return Promise.all([ofMember(ann), ofMember(bob), ofServer(guild), ofServer(busy.guild)]);
}

const press =
  (who, stateOf = () => [], choiceOf = undefined) =>
  (route) =>
    world[who].press(route.id(...stateOf(world)), { values: choiceOf && [choiceOf(world)] });

const ON_PLAYLISTS = [
  [routes.add, (playlist) => [world.track, playlist.id]],
  [routes.removeEntry, ({ id, entry }) => [id, entry]],
  [routes.moveEntry, ({ id, entry }) => [id, entry, 'end']],
  [routes.nameEntry, ({ id, entry }) => [id, entry]],
  [routes.saveName, ({ id, entry }) => [id, entry, '1']],
  [routes.sort, ({ id }) => [id, null]],
  [routes.sort, ({ id }) => [id, 'title']],
];
const columnCases = (set, id) => [
  [set.show, (given) => [given[id], COLUMNS, 0]],
  [set.choose, (given) => [given[id], COLUMNS, 0, 'genre']],
  [set.confirm, (given) => [given[id], COLUMNS, 0]],
  [set.swap, (given) => [given[id]]],
];
const ON_IMPORTS = [
  [routes.import, ({ imported }) => [imported]],
  [routes.confirmImport, ({ previewed }) => [previewed]],
  ...columnCases(catalogColumnRoutes, 'previewed'),
];

/** The route, the reason of its refusal, and the attempt. */
const GUARDED = [
  ...[
    ['secret', NOT_SHARED],
    ['viewable', ONLY_VIEW],
  ].flatMap(([which, reason]) => [
    ...ON_PLAYLISTS.map(([route, stateOf]) => [
      route,
      reason,
      press('bob', (given) => stateOf(given[which])),
    ]),
    [
      routes.entry,
      reason,
      press(
        'bob',
        (given) => [given[which].id],
        (given) => given[which].entry,
      ),
    ],
  ]),
  [routes.playlist, NOT_SHARED, press('bob', ({ secret }) => [secret.id, 0, 'n'])],
  [routes.exportPlaylist, NOT_SHARED, press('bob', ({ secret }) => [secret.id, 'csv'])],
  [routes.share, 'Only the owner', press('editor', ({ secret }) => [secret.id, null])],
  [routes.share, 'Only the owner', press('editor', ({ secret }) => [secret.id, 'edit'])],
  [
    routes.refill,
    'already undone, or out of reach',
    press('bob', ({ change }) => [change, 60, null, null, '']),
  ],
  [
    routes.refill,
    'already undone, or out of reach',
    press('ann', ({ change }) => [change, 60, null, null, '']),
  ],
  [routes.copyPlaylist, NOT_SHARED, press('bob', ({ secret }) => [secret.id])],
  [routes.postPlaylist, NOT_SHARED, press('bob', ({ secret }) => [secret.id])],
  [routes.postPlaylist, 'Only the owner', press('editor', ({ secret }) => [secret.id])],
  [routes.postPlaylist, 'needs the Send Messages', press('muted', ({ viewable }) => [viewable.id])],
  [routes.postTrack, 'needs the Send Messages', press('muted', ({ track }) => [track])],
  [
    routes.playlists,
    'has shared no playlist with you here',
    press('foreignAdmin', ({ ann }) => [ann.id, 0, 'n']),
  ],
  [routes.undo, 'already undone, or out of reach', press('bob', ({ change }) => [change])],
  [routes.pick, 'That question has expired', press('bob', ({ question }) => [question, 0, null])],
  ...columnCases(playlistColumnRoutes, 'file').map(([route, stateOf]) => [
    route,
    NO_FILE,
    press('bob', stateOf),
  ]),
  [routes.filePlaylists, NO_FILE, press('bob', ({ file }) => [file, 0, 'n'])],
  [routes.importPlaylists, NO_FILE, press('bob', ({ file }) => [file, 'each'])],
  [
    routes.undoPlaylistImports,
    'already undone, or out of reach',
    press('bob', () => ['1451234567890123456', 2]),
  ],
  [routes.deleteAccount, 'That question was for someone else', press('bob', ({ ann }) => [ann.id])],

  // Who may use these where there is a library is tried in playback.test.ts.
  ...[
    [routes.pause],
    [routes.resume],
    [routes.skip, ({ secret }) => [secret.entry]],
    [routes.queue, () => [0, 'n']],
    [routes.withdrawRequest, ({ change }) => [change]],
    [routes.undoQueueEdit, ({ change }) => [change]],
  ].map(([route, stateOf]) => [route, 'Nothing is playing', press('ann', stateOf)]),
  [routes.resumeKept, 'no longer kept', press('ann', ({ track }) => [track])],
  [routes.play, NOT_SHARED, press('bob', ({ secret }) => ['playlist', secret.id])],
  [routes.play, 'no longer has that station', press('foreignAdmin', ({ station }) => ['station', station])],
  [routes.addSong, 'no longer knows that song', press('ann', ({ track }) => [track])],
  [routes.askForMusic, 'needs the Send Messages', press('muted')],
  [routes.wanted, NOT_CURATOR, press('bob', () => [0, 'n'])],
  [routes.scan, NOT_CURATOR, press('bob')],
  ...[
    [routes.stationForm],
    [routes.addStation, () => ['1']],
    [routes.removeStation, ({ station }) => [station]],
    [routes.restoreStation, ({ station }) => [station]],
  ].map(([route, stateOf]) => [route, 'Only curators can add and remove stations', press('bob', stateOf)]),
  [routes.removeStation, 'no longer has that station', press('foreignAdmin', ({ station }) => [station])],

  [routes.uploadForm, 'Only curators may upload', press('bob', ({ track }) => [track])],
  [routes.upload, 'Only curators may upload', press('bob', ({ track }) => [track, '1'])],
  [routes.uploads, NOT_CURATOR, press('bob', () => ['all', 0, 'n'])],
  ...[[routes.manageUpload], [routes.putBackUpload], [routes.deleteUpload, 'upload']].flatMap(
    ([route, ...kind]) => [
      [route, 'Only whoever uploaded it', press('bob', ({ upload }) => [...kind, upload])],
      [route, 'That upload has been deleted', press('foreignAdmin', ({ upload }) => [...kind, upload])],
    ],
  ),
  ...[[routes.undoUpload], [routes.deleteUpload, 'job']].flatMap(([route, ...kind]) => [
    [route, NOT_CURATOR, press('bob', ({ upload }) => [...kind, upload])],
    [route, OTHER_SERVER, press('foreignAdmin', ({ upload }) => [...kind, upload])],
  ]),

  ...ON_IMPORTS.flatMap(([route, stateOf]) => [
    [route, NOT_CURATOR, press('bob', stateOf)],
    [route, OTHER_SERVER, press('foreignAdmin', stateOf)],
  ]),
  [routes.cancelImport, NOT_CURATOR, (route) => world.busy.bob.press(route.id(world.waiting))],
  [routes.cancelImport, OTHER_SERVER, press('foreignAdmin', ({ waiting }) => [waiting])],
  [routes.history, NOT_CURATOR, press('bob', () => [0, 'n'])],
  [routes.undoImport, NOT_CURATOR, press('bob', ({ imported }) => [imported])],
  [routes.undoHandEdit, NOT_CURATOR, press('bob', ({ handEdit }) => [handEdit])],
  [routes.editTrack, NOT_CURATOR, press('bob', ({ track }) => [track, 'main'])],
  ...[[routes.saveTrack, '1'], [routes.saveUntaggedTrack]].map(([route, ...tag]) => [
    route,
    NOT_CURATOR,
    () => world.form.submit({ title: 'Taken' }, { as: world.bob, customId: route.id(world.track, ...tag) }),
  ]),
  [routes.dropCurators, 'Naming curators needs the Manage Server permission', press('curator')],
];

/** These show the presser's own server and playlists, or nobody's, and take no id that could reach further. */
const OPEN_TO_ALL =
  'letters artists genres albums artistTracks genreTracks albumTracks search hot track star addTo addAll addPage keep privacy privacyRest allCommands stations getMusic';

describe('an edited or stale button', () => {
  it.each(GUARDED.map(([route, reason, attempt]) => [route.name, reason, () => attempt(route)]))(
    '%s is refused with “%s”, and changes nothing',
    async (_, reason, attempt) => {
      const before = await snapshot();
      const { text, buttons, ephemeral } = await attempt();
      expect([text, buttons, ephemeral]).toEqual([expect.stringContaining(reason), [], true]);
      expect(await snapshot()).toEqual(before);
    },
  );

  it('is either tried above, or open to all', () => {
    const covered = [
      ...GUARDED.map(([route]) => route),
      ...OPEN_TO_ALL.split(' ').map((name) => routes[name]),
    ];
    expect(new Set(covered)).toEqual(new Set(components.map(({ route }) => route)));
  });

  it('is answered politely when it does not parse', async () => {
    for (const customId of [
      'nonsense',
      'constructor',
      ...components.map(({ route }) => `${route.name}:';--:%:0:0:0:0`),
    ]) {
      expect((await world.bob.press(customId)).text, customId).toContain('out of date');
    }
  });
});
