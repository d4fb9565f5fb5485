import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, it } from 'vitest';
import { generatedFiles } from '../../scripts/generated-files.ts';
import { commands, controls } from '../../src/commands/all.ts';
import { optionsOf, usageOf } from '../../src/discord/definitions.ts';
import { packagePath } from '../../src/support/package.ts';
import { settingsSchema } from '../../src/support/settings.ts';
import { catalogColumnRoutes, playlistColumnRoutes, routes } from '../../src/views/routes.ts';

const LAYERS = [
  'cli',
  'playground',
  'local',
  'commands',
  'views',
  'discord',
  'jobs',
  'actions',
  'search',
  'data',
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

it('imports only down the list of folders', () => {
  expect(readdirSync(packagePath('src')).sort()).toEqual(LAYERS.toSorted());
  const upward = sources.flatMap(({ path, layer, text }) =>
    [...text.matchAll(/(?:from |import\()'(\.[^']+)'/g)]
      .map(([, target]) => join(dirname(path), target))
      .filter((target) => LAYERS.indexOf(target.split(sep)[0]) < LAYERS.indexOf(layer))
      .map((target) => `${path} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

it('keeps all CQL in src/data, without ALLOW FILTERING', () => {
  const withCql = sources.filter(({ text }) => /from 'cassandra-driver'|\bstatement\(/.test(text));
  expect([...new Set(withCql.map(({ layer }) => layer))]).toEqual(['data']);
  expect(sources.filter(({ text }) => /ALLOW FILTERING/i.test(text)).map(({ path }) => path)).toEqual([]);
});

it('has a handler for each kind of button, and no two of one name', () => {
  const declared = [routes, catalogColumnRoutes, playlistColumnRoutes]
    .flatMap(Object.values)
    .map(({ name }) => name);
  expect(controls.map(({ route }) => route.name).sort()).toEqual([...new Set(declared)].sort());
  expect(new Set(declared).size).toBe(declared.length);
});

it('suggests values for every track, artist, genre, playlist and entry option', () => {
  const bare = commands.flatMap((command) =>
    optionsOf(command)
      .filter(
        ({ name }) =>
          ['track', 'artist', 'genre', 'playlist', 'entry'].includes(name) && !command.suggest[name],
      )
      .map(({ name }) => `${command.name} ${name}`),
  );
  expect(bare).toEqual([]);
});

it('still offers all that a release has offered', () => {
  const offered = [
    ...commands.map(usageOf),
    ...controls.map(({ route }) => route.name),
    ...Object.keys(settingsSchema.shape),
  ];
  const released = readFileSync(packagePath('test/unit/released.txt'), 'utf8').trim().split('\n');
  // A command may gain optional options.
  expect(
    released.filter((line) => !offered.some((now) => now === line || now.startsWith(`${line} [`))),
  ).toEqual([]);
});

it.each(Object.entries(generatedFiles()))('has an up-to-date %s (npm run docs)', (path, text) => {
  expect(readFileSync(packagePath(path), 'utf8')).toBe(text);
});
