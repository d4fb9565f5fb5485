import type { TcpNetConnectOpts } from 'node:net';
import { Duplex } from 'node:stream';
import { RequestFilteringHttpAgent } from 'request-filtering-agent';

const ICY = 'ICY ';

async function* asHttp(socket: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let start: Buffer | null = Buffer.alloc(0);
  for await (const chunk of socket) {
    if (!start) {
      yield chunk;
      continue;
    }
    start = Buffer.concat([start, chunk]);
    if (start.length < ICY.length) continue;
    const isIcy = start.toString('latin1', 0, ICY.length) === ICY;
    yield isIcy ? Buffer.concat([Buffer.from('HTTP/1.0 '), start.subarray(ICY.length)]) : start;
    start = null;
  }
}

/** Old Shoutcast servers answer `ICY 200 OK`, which Node would reject. */
export class ShoutcastAgent extends RequestFilteringHttpAgent {
  override createConnection(options: TcpNetConnectOpts) {
    const socket = super.createConnection(options);
    const reader = asHttp(socket);
    const translated = new Duplex({
      read() {
        reader.next().then(
          ({ value }) => this.push(value ?? null),
          (error: Error) => this.destroy(error),
        );
      },
      write: (chunk: Buffer, _, done) => void socket.write(chunk, () => done()),
      destroy(error, done) {
        socket.destroy();
        done(error);
      },
    });
    socket.on('error', (error) => translated.destroy(error));
    return translated as typeof socket;
  }
}
