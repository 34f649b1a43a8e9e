import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { freePort, scratchFolder } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { connectionError } from '../../src/prometheus/backend-error.ts';
import { testApp } from '../support/app.ts';
import { certificate, proxy } from '../support/servers.ts';

let upstream;
beforeAll(async () => {
  upstream = (await startPrometheus()).url;
});

async function connect(prometheus, variables = {}) {
  const app = await testApp(
    { prometheus, cache: { enabled: false }, metrics: [{ name: 'a', query: 'vector(1)' }] },
    undefined,
    variables,
  );
  return { ask: async () => (await app.json('/a')).message, log: () => app.logs.join('') };
}

describe('settings', () => {
  test('a prefix, credentials in the URL, headers and params arrive, over one kept connection', async () => {
    const { port, requests } = await proxy(upstream);
    const url = `http://me:p%40ss@127.0.0.1:${port}/select/0/prometheus/`;
    const { ask } = await connect({ url, headers: { 'X-Scope-OrgID': 'lab' }, params: { partial_response: false } });
    expect(await ask()).toBe('1');
    expect(await ask()).toBe('1');
    expect(requests[0].port).toBe(requests[1].port);
    expect(requests[0]).toMatchObject({
      method: 'POST',
      url: '/select/0/prometheus/api/v1/query?partial_response=false',
      headers: { authorization: `Basic ${btoa('me:p@ss')}`, 'x-scope-orgid': 'lab' },
    });
  });

  test.each([
    ['token', (file) => ({ bearerTokenFile: file }), (secret) => `Bearer ${secret}`],
    [
      'password',
      (file) => ({ basicAuth: { username: 'me', passwordFile: file } }),
      (secret) => `Basic ${btoa(`me:${secret}`)}`,
    ],
  ])('a %s file is read again when it rotates', async (_, settings, header) => {
    const { url, requests } = await proxy(upstream);
    const file = join(scratchFolder(), 'secret');
    writeFileSync(file, 'first\n');
    const { ask } = await connect({ url, ...settings(file) });
    await ask();
    writeFileSync(file, 'second\n');
    await ask();
    expect(requests.map(({ headers }) => headers.authorization)).toEqual(['first', 'second'].map(header));
  });

  test.each(['utf8', 'utf16le'])('a token file in %s with a byte order mark is decoded', async (encoding) => {
    const { url, requests } = await proxy(upstream);
    const bearerTokenFile = join(scratchFolder(), 'secret');
    writeFileSync(bearerTokenFile, '\ufefftoken\r\n', encoding);
    await (await connect({ url, bearerTokenFile })).ask();
    expect(requests[0].headers.authorization).toBe('Bearer token');
  });

  test('a private CA and a client certificate', async () => {
    const [server, { cert, certFile, keyFile }] = [certificate(), certificate()];
    const { url } = await proxy(upstream, undefined, {
      cert: server.cert,
      key: server.key,
      ca: cert,
      requestCert: true,
    });
    const answerWith = async (tls) => (await connect({ url, tls })).ask();
    expect(await answerWith({ caFile: server.certFile, certFile, keyFile })).toBe('1');
    expect(await answerWith({ insecureSkipVerify: true, certFile, keyFile })).toBe('1');
    expect(await answerWith({ certFile, keyFile })).toBe('Unavailable');
    expect(await answerWith({ caFile: server.certFile })).toBe('Unavailable');
  });

  test.each([403, 405, 501])('after a %d for POST, GET is used from then on', async (status) => {
    const { url, requests } = await proxy(
      upstream,
      ({ method }, response) => method === 'POST' && response.writeHead(status).end(),
    );
    const { ask } = await connect(url);
    expect(await ask()).toBe('1');
    expect(await ask()).toBe('1');
    expect(requests.map(({ method }) => method)).toEqual(['POST', 'GET', 'GET']);
  });

  test('a redirect is followed within the origin, and nowhere else', async () => {
    const elsewhere = await proxy(upstream);
    const { url } = await proxy(upstream, (request, response) => {
      const location = { '/near/': '/api/v1/query', '/away/': `${elsewhere.url}/api/v1/query` }[
        request.url.slice(0, 6)
      ];
      return location && response.writeHead(307, { location }).end();
    });
    const answerAt = async (path) => (await connect({ url: url + path, bearerToken: 'hunter2' })).ask();
    expect(await answerAt('/near')).toBe('1');
    expect(await answerAt('/away')).toBe('Query Error');
    expect(elsewhere.requests).toEqual([]);
  });
});

describe('a wrong address names its cause and its fix', () => {
  const replying = async (status, headers = {}, body = '') =>
    (await proxy(upstream, (_, response) => response.writeHead(status, headers).end(body))).url;
  const withTls = async () => {
    const { cert, key } = certificate();
    return (await proxy(upstream, undefined, { cert, key })).url;
  };

  test.each([
    ['a closed port', async () => `http://127.0.0.1:${await freePort()}`, /refused; check the port.*In a container/],
    ['a 401', () => replying(401), /HTTP 401.*basicAuth or bearerToken/],
    ['a 403', () => replying(403), /HTTP 403.*basicAuth or bearerToken/],
    ['/graph', () => `${upstream}/graph`, /remove \/graph from the end/],
    ['/api/v1', () => `${upstream}/api/v1/`, /remove \/api\/v1 from the end/],
    ['a missing prefix', () => replying(404), /HTTP 404.*may need a prefix/],
    [
      'a page',
      () => replying(200, { 'content-type': 'text/html' }, '<!doctype html>'),
      /HTML page.*Grafana or a login page/,
    ],
    ['a redirect to a login', () => replying(302, { location: 'http://127.0.0.1:1/login' }), /redirect.*login page/],
    [
      'https against a plain port',
      () => upstream.replace('http', 'https'),
      /does not speak TLS; start the URL with http:/,
    ],
    ['an untrusted certificate', withTls, /not trusted.*tls.caFile/],
  ])('%s', async (_, address, advice) => {
    const url = await address();
    const { ask, log } = await connect(url.replace('://', '://me:hunter2@'));
    await ask();
    expect(log()).toMatch(advice);
    expect(log()).toContain(`Prometheus at ${url.replace(/\/$/, '')}: `);
    expect(log()).not.toContain('hunter2');
  });

  test.each(['ENOTFOUND', 'EAI_AGAIN'])('a host name that fails with %s', (code) => {
    const { detail } = connectionError(Object.assign(new Error(), { code }), new URL('http://prometheus:9090'));
    expect(detail).toMatch(/^Prometheus at http:\/\/prometheus:9090: the host name is unknown; check its spelling/);
  });
});

describe('faults', () => {
  const success = (data, more = {}) => JSON.stringify({ status: 'success', data, ...more });
  const vector = (...result) => ({ resultType: 'vector', result });
  const ONE = { metric: {}, value: [1, '1'] };

  test.each([
    ['HTML from a proxy', 502, '<html>Bad Gateway</html>', 'Unavailable', 'HTTP 502'],
    ['a login page', 200, '<html>{"sign": [in', 'Query Error', 'HTML page'],
    ['truncated JSON', 200, success(vector(ONE, ONE)).slice(0, -9), 'Query Error', 'no complete JSON'],
    ['other JSON', 200, '{"status":"success","data":[]}', 'Query Error', 'no status or resultType'],
    ['a sample of the wrong shape', 200, success(vector({ metric: {}, value: 1 })), 'Query Error', 'a bad sample'],
    ['a native histogram', 200, success(vector({ metric: {}, histogram: [1, {}] })), 'Query Error', 'native histogram'],
    ['a partial answer', 200, success(vector(ONE), { isPartial: true }), '1', 'partial'],
    ['a timeout in Prometheus', 503, '{"status":"error","errorType":"timeout","error":"slow"}', 'Timeout', 'slow'],
    ['a warning', 200, success(vector(ONE), { warnings: ['store down'] }), '1', 'store down'],
  ])('%s', async (_, status, body, message, logged) => {
    const { ask, log } = await connect(
      (await proxy(upstream, (_request, response) => response.writeHead(status).end(body))).url,
    );
    expect(await ask()).toBe(message);
    expect(await ask(), 'the second time').toBe(message);
    expect(log().trim().split('\n')).toEqual([expect.stringContaining(logged)]);
  });

  test.each([
    ['many series', `${JSON.stringify({ ...ONE, metric: { a: 'x'.repeat(1000) } })},`],
    ['one string', 'x'.repeat(1000)],
  ])('a reply without end, of %s, is cut off', async (kind, piece) => {
    const endless = (_, response) => {
      // A write to a broken socket calls back at once, so the event loop needs a turn to notice.
      const pour = () => setImmediate(() => response.destroyed || response.write(piece.repeat(50), pour));
      return response.write(`{"data":{"result":[${kind === 'one string' ? '{"' : ''}`, pour) || true;
    };
    const { ask, log } = await connect((await proxy(upstream, endless)).url);
    expect(await ask()).toBe('Query Error');
    expect(log()).toContain('too large');
  });

  test('a connection that breaks inside the reply is Unavailable', async () => {
    const breaks = (_, response) => response.write('{"status":', () => response.destroy()) || true;
    expect(await (await connect((await proxy(upstream, breaks)).url)).ask()).toBe('Unavailable');
  });

  test('a reply that never comes ends at QUERY_TIMEOUT', async () => {
    expect(await (await connect((await proxy(upstream, () => true)).url, { QUERY_TIMEOUT: '50ms' })).ask()).toBe(
      'Timeout',
    );
  });

  test('a kept connection that is closed under a request is tried once more', async () => {
    const used = new WeakSet();
    const { url, requests } = await proxy(upstream, ({ socket }) =>
      used.has(socket) ? socket.destroy() : !used.add(socket),
    );
    const { ask } = await connect(url);
    expect(await ask()).toBe('1');
    expect(await ask()).toBe('1');
    expect(requests).toHaveLength(3);
  });

  test('a long error keeps its end, and no half of a secret', async () => {
    const error = `${'q'.repeat(284)}hunter2${'q'.repeat(2000)}: the cause`;
    const { url } = await proxy(upstream, (_, response) => response.writeHead(422).end(JSON.stringify({ error })));
    const { ask, log } = await connect({ url, bearerToken: 'hunter2' });
    await ask();
    expect(log()).toMatch(/q…q+: the cause/);
    expect(log()).not.toContain('hunt');
  });

  test('an outage is one line, whatever the queries and however long it lasts, and its end another', async () => {
    let status = 503;
    const { url } = await proxy(upstream, (_, response) => status && response.writeHead(status).end());
    const app = await testApp({ metrics: [1, 2, 3].map((n) => ({ name: `e${n}`, query: `vector(${n})` })) }, url);
    for (status of [503, 502, 503, undefined]) {
      for (const n of [1, 2, 3]) await app.get(`/e${n}`);
      await app.clock.advance(90_000);
    }
    expect(app.logs.map((line) => JSON.parse(line).msg)).toEqual([
      'Prometheus cannot be queried',
      'Prometheus answers again',
    ]);
  });

  test('credentials that a server echoes stay out of the log', async () => {
    const echo = ({ headers, url }, response) =>
      response
        .writeHead(401)
        .end(JSON.stringify({ error: `bad ${headers.authorization} ${headers['x-key']} ${url} hunter2` }));
    const { url } = await proxy(upstream, echo);
    const { ask, log } = await connect({
      url,
      basicAuth: { username: 'me', password: 'hunter2' },
      headers: { 'X-Key': 'key-123456' },
      params: { t: 'token/98765' },
    });
    expect(await ask()).toBe('Query Error');
    expect(log()).toContain('bad Basic *** *** /api/v1/query?t=*** ***');
  });
});
