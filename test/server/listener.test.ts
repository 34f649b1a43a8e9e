import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../../src/server/listener.ts';

const IDLE_TIMEOUT = 100;
const REQUEST = 'GET / HTTP/1.1\r\nHost: localhost\r\n\r\n';

/** All that the server sends, until it closes the connection. */
async function exchange(handler, requests) {
  const options = { host: '127.0.0.1', port: 0, readTimeout: 60_000, idleTimeout: IDLE_TIMEOUT };
  const listener = await listen(handler, options);
  onTestFinished(() => listener.close(0));
  const socket = connect(listener.port, options.host);
  await once(socket, 'connect');
  socket.write(requests);
  return text(socket);
}

test('a connection is kept after an answer, and closed once it has been idle', async () => {
  expect(await exchange((_, response) => response.end('answer'), REQUEST)).toMatch(/Connection: keep-alive.*answer$/s);
});

test('a connection that waits for answers is not idle, until they have come', async () => {
  let count = 0;
  const slowly = (_, response) => setTimeout(() => response.end('answer'), 3 * IDLE_TIMEOUT * ++count);
  const received = await exchange(slowly, REQUEST.repeat(2));
  expect(received.match(/answer/g)).toHaveLength(2);
});
