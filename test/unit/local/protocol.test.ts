import { PassThrough } from 'node:stream';
import { expect, it } from 'vitest';
import { receive, send } from '../../../src/local/protocol.ts';

it('carries a message with the characters at which newer versions of Node end a line', async () => {
  const socket = new PassThrough();
  const notice = { kind: 'progress', message: 'a\u2028b\u2029c\nd' };
  send(socket, notice);
  const sent = String(socket.read());
  expect(sent.split(/[\n\u2028\u2029]/)).toHaveLength(2);
  socket.write(sent);
  expect(await new Promise((resolve) => receive(socket, resolve))).toEqual(notice);
});
