import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { waitFor } from '../../scripts/lib/processes.ts';
import { listen } from '../../src/server/listener.ts';
import { send } from '../support/gateway.ts';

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

describe.each([
  ['nothing', ''],
  ['half a request', 'GET / HTTP/1.1\r\n'],
])('connections that have sent %s', (_, sent) => {
  async function listenerWith(count) {
    const options = { host: '127.0.0.1', port: 0, readTimeout: 600_000, idleTimeout: 600_000 };
    const listener = await listen((_, response) => response.end('answer'), options);
    for (let index = 0; index < count; index++) {
      const socket = connect(listener.port, options.host).on('error', () => {});
      await once(socket.resume(), 'connect');
      socket.write(sent);
    }
    return listener;
  }

  test('keep no visitor out, and do not hold up the shutdown', async () => {
    const listener = await listenerWith(1024);
    expect((await send(listener.port, '/')).body).toBe('answer');
    await listener.close(600_000);
  });
});

test('headers may be as large as 64 KiB', async () => {
  const answer = (_, response) => response.end('answer');
  const withCookie = (size) => REQUEST.replace('Host', `Cookie: ${'x'.repeat(size)}\r\nHost`);
  expect(await exchange(answer, withCookie(63 * 1024))).toMatch(/^HTTP.1.1 200/);
  expect(await exchange(answer, withCookie(64 * 1024))).toMatch(/^HTTP.1.1 431/);
});

test('only 128 connections at a time may send large headers', async () => {
  const host = '127.0.0.1';
  const listener = await listen((_, response) => response.end(), { host, port: 0, readTimeout: 60_000 });
  onTestFinished(() => listener.close(0));
  const statuses = [];
  while (statuses.length < 129) {
    const socket = connect(listener.port, host);
    socket.write(REQUEST.replace('Host', `Cookie: ${'x'.repeat(19 * 1024)}\r\nHost`));
    statuses.push(String(await once(socket, 'data')).split(' ')[1]);
  }
  expect(statuses).toEqual([...Array(128).fill('200'), '431']);
});

describe('pipelining', () => {
  const answerSoon = (_, response) => setTimeout(() => response.end('answer'), 5);
  const answersIn = (received) => received.match(/answer/g)?.length ?? 0;

  test('32 requests at once are answered, time after time', async () => {
    const listener = await listen(answerSoon, { host: '127.0.0.1', port: 0, readTimeout: 60_000 });
    onTestFinished(() => listener.close(0));
    const socket = connect(listener.port, '127.0.0.1');
    let received = '';
    socket.on('data', (data) => {
      received += data;
    });
    for (let round = 1; round <= 20; round++) {
      socket.write(REQUEST.repeat(32));
      while (answersIn(received) < 32 * round) await once(socket, 'data');
    }
    expect(answersIn(received)).toBe(640);
  });

  test.each([33, 5000])('a connection with %i is closed, and the app sees only 32 of them', async (count) => {
    let seen = 0;
    expect(await exchange(() => seen++, REQUEST.repeat(count)).catch(() => '')).toBe('');
    expect(seen).toBe(32);
  });

  test('all connections together may have 512 waiting, and a closed one makes room', async () => {
    let seen = 0;
    const listener = await listen(() => seen++, { host: '127.0.0.1', port: 0, readTimeout: 60_000 });
    onTestFinished(() => listener.close(0));
    async function isTaken() {
      const socket = connect(listener.port, '127.0.0.1').on('error', () => {});
      const wanted = seen + 32;
      socket.resume().write(REQUEST.repeat(32));
      await waitFor('the requests', () => seen === wanted || socket.closed);
      return !socket.closed && socket;
    }
    const sockets = [];
    while (sockets.length < 16) sockets.push(await isTaken());
    expect([sockets.every(Boolean), await isTaken()]).toEqual([true, false]);
    await once(sockets[0].end(), 'close');
    expect(await isTaken()).toBeTruthy();
  });
});
