import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSettings } from '../../src/config/environment.ts';
import { Clients } from '../../src/server/protection/clients.ts';
import { LocalLimiter } from '../../src/server/protection/local-limiter.ts';
import { testApp } from '../support/app.ts';

function keyOf(remoteAddress, headers = {}, variables = {}) {
  const { rateLimit, trustedProxies } = readSettings({
    RATELIMIT_ENABLE: '1',
    RATELIMIT_BY_REAL_IP: '1',
    ...variables,
  });
  return new Clients(trustedProxies).keyFor({ socket: { remoteAddress }, headers }, rateLimit);
}

const CLIENT = '203.0.113.7';

test.each([
  ['a mapped address', `::ffff:${CLIENT}`],
  ['X-Real-IP from a private proxy', '10.0.0.1', { 'x-real-ip': CLIENT, 'x-forwarded-for': '198.51.100.1' }],
  [
    'the rightmost stranger in X-Forwarded-For',
    '::1',
    { 'x-forwarded-for': `198.51.100.1, ${CLIENT}:4711, 192.168.1.1` },
  ],
  ['a stranger, whatever it claims', CLIENT, { 'x-real-ip': '198.51.100.1' }],
  [
    'the named header alone',
    '10.0.0.1',
    { 'cf-connecting-ip': CLIENT, 'x-real-ip': '198.51.100.1' },
    { RATELIMIT_IP_HEADER: 'CF-Connecting-IP' },
  ],
  ['the proxy, if its header is no address', CLIENT, { 'x-real-ip': 'nonsense' }, { TRUSTED_PROXIES: CLIENT }],
  [
    'the peer, unless asked otherwise',
    CLIENT,
    { 'x-real-ip': '198.51.100.1' },
    { TRUSTED_PROXIES: CLIENT, RATELIMIT_BY_REAL_IP: '0' },
  ],
])('the client is %s', (_, ...request) => {
  expect(keyOf(...request)).toBe(keyOf(CLIENT));
});

test('IPv6 is keyed by /64, and IPv4 by address', () => {
  const addresses = [
    '2001:db8:0:1::1',
    '2001:DB8:0:1:ffff::2',
    '2001:db8:0:2::1',
    '::ffff:198.51.100.1',
    '::ffff:198.51.100.2',
  ];
  expect(new Set(addresses.map((address) => keyOf(address))).size).toBe(4);
});

test.each([
  ['10.0.0.1', 'https://a.example.org/'],
  [CLIENT, 'http://a.example.org/'],
])('with X-Forwarded-Proto from %s, the base is %s', (remoteAddress, base) => {
  const request = { socket: { remoteAddress }, headers: { host: 'a.example.org', 'x-forwarded-proto': 'https' } };
  expect(new Clients(readSettings({}).trustedProxies).addressOf(request).base).toBe(base);
});

test('the first request past the limit is refused', async () => {
  const app = await testApp('hideAll: true', 'http://127.0.0.1:1', {
    RATELIMIT_ENABLE: '1',
    RATELIMIT_REQUEST_LIMIT: '1',
  });
  expect((await app.get('/')).status).toBe(200);
  expect((await app.get('/')).status).toBe(429);
});

test('any forwarding header gives a key', () => {
  const hop = fc.oneof(fc.ipV6(), fc.ipV4Extended(), fc.string({ unit: fc.constantFrom(...'1f:.[]%, ') }));
  fc.assert(fc.property(hop, (header) => keyOf('::1', { 'x-forwarded-for': header }) !== undefined));
});

test('the table forgets idle clients under a flood, and keeps a busy one', () => {
  const limiter = new LocalLimiter(1000);
  limiter.take('idle', 0);
  for (let key = 0; key < 30_000; key++) limiter.take(key % 1000 === 0 ? 'busy' : key, 0);
  expect(limiter.take('busy', 999).used).toBe(31);
  expect(limiter.take('idle', 999).used).toBe(1);
  expect(limiter.take('busy', 1000)).toEqual({ used: 1, resetAt: 2000 });
});
