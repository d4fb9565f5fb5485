import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, it } from 'vitest';
import { generatedFiles } from '../../scripts/generated-files.ts';
import { commands, components, messageCommands } from '../../src/commands/all.ts';
import { optionsOf, usageOf } from '../../src/discord/interactions/definitions.ts';
import { routeNameOf } from '../../src/discord/interactions/route.ts';
import { packagePath } from '../../src/support/package.ts';
import { settingsSchema } from '../../src/support/settings.ts';
import { unpackColumns } from '../../src/views/shared/columns.ts';
import { catalogColumnRoutes, playlistColumnRoutes, routes } from '../../src/views/shared/routes.ts';

const LAYERS = [
  'cli',
  'playground',
  'local',
  'commands',
  'views',
  'discord',
  'player',
  'jobs',
  'actions',
  'search',
  'data',
  'library',
  'files',
  'music',
  'support',
];

const sources = readdirSync(packagePath('src'), { recursive: true })
  .filter((path) => /\.tsx?$/.test(path))
  .map((path) => ({
    path,
    layer: path.split(sep)[0],
    text: readFileSync(packagePath(`src/${path}`), 'utf8'),
  }));

const allRoutes = [routes, catalogColumnRoutes, playlistColumnRoutes].flatMap(Object.values);

const released = readFileSync(packagePath('test/unit/released.txt'), 'utf8').trim().split('\n');
const releasedNames = released.filter((line) => !line.includes(' => '));
/** An id that a release has posted, and the state that it stands for. */
const releasedIds = released.filter((line) => line.includes(' => ')).map((line) => line.split(' => '));

const importsOf = ({ path, text }) =>
  [...text.matchAll(/(?:from |import\()'(\.[^']+)'/g)].map(([, target]) => join(dirname(path), target));

it('imports only down the list of folders', () => {
  expect(readdirSync(packagePath('src')).sort()).toEqual(LAYERS.toSorted());
  const upward = sources.flatMap(({ path, layer, text }) =>
    importsOf({ path, text })
      .filter((target) => LAYERS.indexOf(target.split(sep)[0]) < LAYERS.indexOf(layer))
      .map((target) => `${path} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

it('has no folder of more than 20 files', () => {
  const sizes = new Map();
  for (const top of ['src', 'test'])
    for (const entry of readdirSync(packagePath(top), { recursive: true, withFileTypes: true }))
      if (entry.isFile()) sizes.set(entry.parentPath, (sizes.get(entry.parentPath) ?? 0) + 1);
  expect([...sizes].filter(([, files]) => files > 20)).toEqual([]);
});

it('names a source of audio only in its library and the settings', () => {
  const naming = sources.filter(({ layer, text }) => layer !== 'library' && /subsonic|MUSIC_DIR/i.test(text));
  expect(naming.map(({ path }) => path).sort()).toEqual([join('support', 'settings.ts')]);
});

it('has no circle of imports, even of types alone', () => {
  const imports = new Map(sources.map((source) => [source.path, importsOf(source)]));
  const done = new Set();
  const circlesFrom = (path, trail) => {
    if (trail.includes(path)) return [[...trail.slice(trail.indexOf(path)), path].join(' > ')];
    if (done.has(path)) return [];
    done.add(path);
    return (imports.get(path) ?? []).flatMap((target) => circlesFrom(target, [...trail, path]));
  };
  expect(sources.flatMap(({ path }) => circlesFrom(path, []))).toEqual([]);
});

it('has one command in each file of src/commands, but for its list and two shared folders', () => {
  const others = sources.filter(
    ({ path, layer, text }) =>
      layer === 'commands' &&
      !/^commands.(lookup|shared)\b/.test(path) &&
      text.match(/\b(command|messageCommand)\(\{/g)?.length !== 1,
  );
  expect(others.map(({ path }) => path)).toEqual([join('commands', 'all.ts')]);
});

it('keeps all CQL in src/data, without ALLOW FILTERING', () => {
  const withCql = sources.filter(({ text }) => /from 'cassandra-driver'|\bstatement\(/.test(text));
  expect([...new Set(withCql.map(({ layer }) => layer))]).toEqual(['data']);
  expect(sources.filter(({ text }) => /ALLOW FILTERING/i.test(text)).map(({ path }) => path)).toEqual([]);
});

it('has a handler for each kind of button, and no two of one name', () => {
  const declared = allRoutes.map(({ name }) => name);
  expect(components.map(({ route }) => route.name).sort()).toEqual([...new Set(declared)].sort());
  expect(new Set(declared).size).toBe(declared.length);
});

it('suggests values for every track, artist, genre, playlist and entry option', () => {
  const bare = commands.flatMap((command) =>
    optionsOf(command)
      .filter(
        ({ name }) =>
          ['track', 'artist', 'genre', 'playlist', 'entry'].includes(name) && !command.autocomplete[name],
      )
      .map(({ name }) => `${command.name} ${name}`),
  );
  expect(bare).toEqual([]);
});

it('still offers all that a release has offered', () => {
  const offered = [
    ...commands.map(usageOf),
    ...messageCommands.map(({ name }) => name),
    ...components.map(({ route }) => route.name),
    ...Object.keys(settingsSchema.shape),
  ];
  // A command may gain optional options.
  expect(
    releasedNames.filter((line) => !offered.some((now) => now === line || now.startsWith(`${line} [`))),
  ).toEqual([]);
});

it('has a released id of each kind of button', () => {
  expect(new Set(releasedIds.map(([id]) => routeNameOf(id)))).toEqual(
    new Set(allRoutes.map(({ name }) => name)),
  );
});

it.each(releasedIds)('still reads the posted button %s', (id, state) => {
  expect(allRoutes.find(({ name }) => name === routeNameOf(id))?.read(id)).toEqual(JSON.parse(state));
});

it('still reads the columns in a posted button', () => {
  expect(unpackColumns('3.1.5.0.12.7.h')).toEqual({
    artist: 3,
    title: 1,
    album: 5,
    genre: 0,
    length: 12,
    link: 7,
    hasHeader: true,
  });
});

it.each(Object.entries(generatedFiles()))('has an up-to-date %s (npm run docs)', (path, text) => {
  expect(readFileSync(packagePath(path), 'utf8')).toBe(text);
});
