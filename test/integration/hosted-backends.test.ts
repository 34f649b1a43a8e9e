// The habits of hosted backends and of the proxies in front of them, each played by a proxy before a real Prometheus.
import { dirname } from 'node:path';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { testApp } from '../support/app.ts';
import { certificate, proxy } from '../support/servers.ts';

const CONFIG = {
  cache: { enabled: false },
  metrics: [{ name: 'a', query: 'vector(1)' }],
  graphs: [{ id: 'g', query: 'vector(1)' }],
};

let upstream;
beforeAll(async () => {
  upstream = (await startPrometheus()).url;
});

async function connect(interfere, settings = {}, tls = undefined) {
  const { url, requests } = await proxy(upstream, interfere, tls);
  const app = await testApp({ ...CONFIG, prometheus: { url, ...settings } });
  const details = () => app.logs.map((line) => JSON.parse(line).detail).join('\n');
  return { ...app, requests, details, ask: async () => (await app.json('/a')).message };
}

const replying =
  (status, body, headers = {}) =>
  (_, response) =>
    response.writeHead(status, headers).end(body);
const googleError = (code, message) => JSON.stringify({ error: { code, message, details: [{ reason: 'x' }] } });

describe('a refusal', () => {
  test.each([
    ["Mimir's", 401, 'no org id\n', /X-Scope-OrgID under prometheus.headers \(no org id\)/],
    ["Amazon's", 403, '{"message":"Missing Authentication Token"}', /SigV4.*\(Missing Authentication Token\)/],
    ["Google's of a query", 400, googleError(400, 'bad matcher'), /^HTTP 400: bad matcher/],
    [
      "Google's of a token",
      401,
      googleError(401, 'Expected OAuth 2 access token'),
      /Google.*bearerTokenFile.*\(Expected/,
    ],
    [
      "a frontend's",
      400,
      'the query time range exceeds the limit',
      /^HTTP 400: the query time range exceeds the limit/,
    ],
    ["a rate limit's", 429, 'too many outstanding requests', /limits how often.*\(too many outstanding requests\)/],
    ["a proxy's", 503, 'no healthy upstream', /down or overloaded.*\(no healthy upstream\)/],
    ["a TLS port's", 400, 'Client sent an HTTP request to an HTTPS server.\n', /start the URL with https:/],
    ["nginx's TLS port's", 400, '<html>The plain HTTP request was sent to HTTPS port', /start the URL with https:/],
    ['one that quotes the query', 400, '{"errorType":"bad_data","error":"at no org id"}', /^HTTP 400: at no org id/],
  ])('%s has its cause and words in the log, and none for a visitor', async (_, status, body, logged) => {
    const { get, details } = await connect(replying(status, body));
    const answers = await Promise.all(
      ['/a', '/badges/a', '/graphs/g', '/graphs/g?format=json', '/'].map((path) => get(path)),
    );
    expect(details()).toMatch(logged);
    const words = /org id|Authentication|bad matcher|OAuth|exceeds|outstanding|upstream|HTTPS (server|port)/;
    expect(JSON.stringify(answers)).not.toMatch(words);
  });

  test.each([10, 200_000])('of %d characters of plain text shows no part of a credential', async (length) => {
    const body = 'hunter2-'.repeat(length / 2);
    const { ask, details } = await connect(replying(401, body), { bearerToken: 'hunter2' });
    expect(await ask()).toBe('Query Error');
    expect(details()).toMatch(/HTTP 401: it refuses these credentials/);
    expect(details()).not.toMatch(/hu|r2/);
  });
});

describe('a compressed reply', () => {
  const ONE = '{"status":"success","data":{"resultType":"vector","result":[{"metric":{},"value":[1,"1"]}]}}';

  test.each([
    ['gzip', gzipSync],
    ['deflate', deflateSync],
    ['br', brotliCompressSync],
  ])('in %s is read, over one kept connection', async (encoding, compress) => {
    const { ask, requests } = await connect(replying(200, compress(ONE), { 'content-encoding': encoding }));
    expect([await ask(), await ask()]).toEqual(['1', '1']);
    expect(requests[1].port).toBe(requests[0].port);
  });

  test.each([
    ['grows past the limit', 200, 'gzip', gzipSync(`{"data":"${'x'.repeat(8_000_000)}`), 'too large'],
    ['is cut short', 200, 'gzip', gzipSync(ONE).subarray(0, 40), 'broken gzip'],
    ['is not what it says', 200, 'br', ONE, 'broken br'],
    ['has an unknown encoding', 200, 'zstd', ONE, 'compressed with zstd'],
    ['is a refusal', 400, 'gzip', gzipSync('too many samples'), 'HTTP 400: too many samples'],
    ['is a broken refusal', 401, 'gzip', 'x', 'HTTP 401'],
  ])('that %s is an error with its cause', async (_, status, encoding, body, logged) => {
    const { ask, details } = await connect(replying(status, body, { 'content-encoding': encoding }));
    expect(await ask()).toBe('Query Error');
    expect(details()).toContain(logged);
  });
});

describe('nocache', () => {
  async function askTwice({ get, clock, requests }) {
    const first = await get('/graphs/g?format=json');
    await clock.advance(600_000);
    const second = await get('/graphs/g?format=json');
    return { statuses: [first.status, second.status], sent: requests.map(({ form }) => form.has('nocache')) };
  }

  test('is sent to a backend that takes it', async () => {
    expect(await askTwice(await connect())).toEqual({ statuses: [200, 200], sent: [true, true] });
  });

  test('is sent only once to a backend that refuses it', async () => {
    const refuse = replying(400, googleError(400, 'Unknown name "nocache"'));
    const app = await connect((request, response, form) => form.has('nocache') && refuse(request, response));
    expect(await askTwice(app)).toEqual({ statuses: [200, 200], sent: [true, false, false] });
    expect(app.logs).toEqual([]);
  });

  test('is still sent after a query was refused for another reason', async () => {
    let count = 0;
    const app = await connect((request, response) => ++count <= 2 && replying(400, 'bad query')(request, response));
    expect(await askTwice(app)).toEqual({ statuses: [500, 200], sent: [true, false, true] });
  });
});

describe('authorities from the environment', () => {
  let server;
  let other;
  beforeAll(() => {
    [server, other] = [certificate(), certificate()];
  });
  afterEach(() => vi.unstubAllEnvs());

  async function answerWith(variables, tls, serverOptions) {
    for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
    return (await connect(undefined, { tls }, { cert: server.cert, key: server.key, ...serverOptions })).ask();
  }

  test('SSL_CERT_FILE is trusted, also with a client certificate', async () => {
    const variables = { SSL_CERT_FILE: server.certFile };
    const client = { certFile: other.certFile, keyFile: other.keyFile };
    expect(await answerWith(variables)).toBe('1');
    expect(await answerWith(variables, client, { ca: other.cert, requestCert: true })).toBe('1');
  });

  test('SSL_CERT_DIR is trusted, even if SSL_CERT_FILE is missing', async () => {
    expect(
      await answerWith({ SSL_CERT_FILE: `${other.certFile}.missing`, SSL_CERT_DIR: dirname(server.certFile) }),
    ).toBe('1');
  });

  test('NODE_EXTRA_CA_CERTS still counts', async () => {
    expect(await answerWith({ SSL_CERT_FILE: other.certFile, NODE_EXTRA_CA_CERTS: server.certFile })).toBe('1');
  });

  test('another authority is not trusted, and caFile wins', async () => {
    expect(await answerWith({ SSL_CERT_FILE: other.certFile })).toBe('Unavailable');
    expect(await answerWith({ SSL_CERT_FILE: server.certFile }, { caFile: other.certFile })).toBe('Unavailable');
  });
});

test.each(['"http://me:hunter2@127.0.0.1:1"', "'http://127.0.0.1:1'"])(
  'the URL %s is told of its quotes',
  async (url) => {
    const error = await testApp({ ...CONFIG, prometheus: `$\{URL}` }, undefined, { URL: url }).catch(String);
    expect(error).toContain('has quotes as part of its value; remove them');
    expect(error).not.toContain('hunter2');
  },
);
