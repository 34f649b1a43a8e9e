import { expect, test } from 'vitest';
import { checkSelector, patternsOf } from '../../src/status/selector.ts';
import { testApp } from '../support/app.ts';
import { configOf, diagnosticsOf } from '../support/config.ts';

const withStatus = (lines) => `status:\n  services: [{source: up, match: '{}'}]\n  ${lines}\n`;

test.each([
  ['days: 366', /3:9: error: days must be a whole number from 1 to 365/],
  ['url: javascript:alert(1)', /3:8: error: url must be an http or https address/],
  ['links: {Blog: "ftp://example.org"}', /3:17: error: Blog must be an http or https address/],
  ['links: {Blog: "https://me:pw@example.org"}', /3:17: error: .* without a user or password$/],
  ['logo: mdi:servr', /3:9: error: unknown icon "mdi:servr"; did you mean "mdi:server"/],
  ['logo: https://example.org/a.png', /3:9: error: logo must be an icon .* or a data: URI/],
  ['logo: data:text/html,x', /3:9: error: logo must be an icon/],
  ['thresholds: {certDays: [1, 2]}', /3:16: error: certDays must be 2 falling numbers/],
  ['thresholds: {latencyMs: [100]}', /3:16: error: latencyMs must be 5 rising numbers/],
  ['notices: [{text: a}]', /3:13: error: title is missing/],
  ['notices: [{title: a, from: 2027-02-30}]', /3:30: error: from must be a time such as .* not "2027-02-30"/],
  ['notices: [{title: a, from: 2027-01-02, until: 2027-01-01}]', /3:49: error: until must be later than from/],
  ['notices: [{title: a, kind: maintenance, from: 2027-01-02}]', /3:13: error: until is missing/],
  ['notices: [{title: a, services: []}]', /3:24: error: services is empty/],
])('%s is a located error', async (lines, message) => {
  expect(await diagnosticsOf(withStatus(lines))).toEqual([expect.stringMatching(message)]);
});

test('a bare - under services is a located warning, and the page says that it knows nothing', async () => {
  const written = 'status:\n  services:\n    -\n';
  expect(await diagnosticsOf(written)).toEqual([
    expect.stringMatching(/:[23]:\d+: warning: this service set is empty/),
  ]);
  const app = await testApp(written, 'http://127.0.0.1:1');
  expect(await app.json('/status?format=json')).toMatchObject({ state: 'no data', services: [] });
  expect(await app.json('/status/health?format=shields')).toMatchObject({ message: 'no data' });
  expect((await app.get('/status')).status).toBe(200);
});

test.each(['30s', '8d', 'soon'])('a lookback of %s is an error', async (lookback) => {
  const diagnostics = await diagnosticsOf({ status: { services: [{ source: 'up', match: '{}', lookback }] } });
  expect(diagnostics).toEqual([expect.stringContaining('error: lookback must be a duration from 1m to 7d')]);
});

test.each(['data:image/png;base64,AAAA', 'data:image/svg+xml,%3Csvg/%3E', 'si:proxmox'])(
  '%s is a logo',
  async (logo) => {
    expect(await diagnosticsOf(withStatus(`logo: ${logo}`))).toEqual([]);
  },
);

test("a notice's time is in the config's zone", async () => {
  const { status } = await configOf(
    `timezone: Asia/Tokyo\n${withStatus('notices: [{title: a, from: 2027-01-09 08:00}]')}`,
  );
  expect(status.notices[0].from).toBe(Date.parse('2027-01-08T23:00:00Z'));
});

test.each(['(?!private).*', '(?<=a)b', '(a)\\\\1'])(
  'check warns of the pattern %s, which RE2 refuses',
  async (pattern) => {
    const diagnostics = await diagnosticsOf(
      `status:\n  services:\n    - source: up\n      match: '{a="b",c=~"${pattern}"}'\n`,
    );
    expect(diagnostics).toEqual([
      expect.stringMatching(/4:\d+: warning: Prometheus will refuse this regular expression/),
    ]);
  },
);

test('patterns are unquoted as PromQL does it', () => {
  const patterns = patternsOf('{a="(", b=~"x\\\\.\\x41\\"", c!~`\\d`}').map(({ pattern }) => pattern);
  expect(patterns).toEqual(['x\\.A"', '\\d']);
});

test.each([
  '{}',
  '{job="a"}',
  `{ a != 'b' , c=~"(?i)x\\\\.y|}", }`,
  '{"a.b"=`\\d`}',
  '{a=~`\\Qa(b\\E`}',
  '{a=~"[]a(]"}',
])('%s is a selector', async (selector) => {
  expect(await checkSelector(selector)).toBe(selector);
});

test.each([
  'job="a"',
  'up{job="a"}',
  '{job=a}',
  '{a="b"} or up',
  '{a="b"}[5m]',
  '{a=~"("}',
  '{a=~"x\\.y"}',
  '{__name__="x"}',
  '{a="b" c="d"}',
])('%s is no selector', async (selector) => {
  await expect(checkSelector(selector)).rejects.toThrow(/selector|regular expression|__name__/);
});
