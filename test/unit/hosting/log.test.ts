import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { createLog } from '../../../src/support/log.ts';
import { parseSettings } from '../../../src/support/settings.ts';
import { runProgram, scratchFolder } from '../../support/program.ts';

function logged(variables, write) {
  const lines = [];
  write(createLog(parseSettings(variables), { write: (line) => lines.push(line) }));
  return JSON.parse(lines.join(''));
}

const login = (password) => ({ CASSANDRA_USERNAME: 'bot', CASSANDRA_PASSWORD: password });

it.each([
  [{ DISCORD_TOKEN: ' Bot abc.def.ghi' }, 'abc.def.ghi'],
  [login('a"b\\c'), 'a"b\\c'],
  [{ REDIS_URL: 'redis://bot:p%40ss+w@127.0.0.1' }, 'p@ss+w'],
  [{ REDIS_URL: 'redis://bot:p%40ss+w@127.0.0.1' }, 'p%40ss+w'],
])('hides the secret of %o in messages, fields, errors and their causes', (variables, secret) => {
  const err = new Error(`outer ${secret}`, { cause: new Error(`inner ${secret}`) });
  expect(logged(variables, (log) => log.error({ err, list: [secret] }, `with ${secret}`))).toMatchObject({
    msg: 'with [hidden]',
    list: ['[hidden]'],
    err: {
      message: 'outer [hidden]',
      stack: expect.stringContaining('outer [hidden]'),
      cause: { message: 'inner [hidden]' },
    },
  });
});

it("hides an interaction's token, and leaves out the request that an error carries", () => {
  const err = Object.assign(new Error('PATCH /webhooks/1/s3cret/messages/@original'), {
    requestBody: 's3cret',
  });
  const line = logged({}, (log) => log.error({ err }, 'Failed'));
  expect(line.err.message).toBe('PATCH /webhooks/1/[hidden]/messages/@original');
  expect(JSON.stringify(line)).not.toContain('s3cret');
});

it.each(['30', 'level', '"'])('still writes JSON when the password is %s', (password) => {
  expect(logged(login(password), (log) => log.info('Ready'))).toMatchObject({ level: 30, msg: 'Ready' });
});

it('reports a crash without the fields of its error, or a password', async () => {
  const crash = `const on = process.on;
    process.on = (event, listener) => {
      if (event === 'uncaughtException') Promise.reject(Object.assign(new Error('with hunter2'), { url: 's3cret' }));
      return on.call(process, event, listener);
    };`;
  const path = join(scratchFolder(), 'crash.mjs');
  writeFileSync(path, crash);
  const NODE_OPTIONS = `--import=${pathToFileURL(path)}`;
  const { code, stderr } = await runProgram([], { ...login('hunter2'), NODE_OPTIONS });
  expect([code, stderr]).toEqual([1, expect.stringContaining('Error: with [hidden]')]);
  expect(stderr).not.toContain('s3cret');
});
