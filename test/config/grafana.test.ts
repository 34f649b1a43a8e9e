// What people paste from a Grafana panel.
import { expect, test } from 'vitest';
import { diagnosticsOf } from '../support/config.ts';

const adviceOn = async (keys) => (await diagnosticsOf({ badges: [{ id: 'a', query: 'up', ...keys }] })).join('\n');

test.each([
  ['percentunit', '"ratio"'],
  ['Bps', '"bytes/s"'],
  ['binBps', '"bytes/s"'],
  ['bps', '"bits/s"'],
  ['decbytes', '"bytes"'],
  ['dtdurations', '"seconds"'],
  ['short', 'humanize'],
  ['none', 'leave unit out'],
  ['celsius', '"°C"'],
  ['watt', '"W"'],
])('the unit %s is answered with %s', async (unit, advice) => {
  expect(await adviceOn({ unit })).toMatch(new RegExp(`^c.yaml:1:\\d+: warning: .*Grafana.*${advice}[^\\n]*$`));
});

test.each([
  ['rate(x[$__rate_interval])', '$__rate_interval', 'such as 5m'],
  ['increase(x[$__range])', '$__range', 'such as 24h'],
  ['x / $__range_s', '$__range_s', 'the number'],
  ['x{instance="$node"}', '$node', 'its value'],
  [`x{instance=~"prod-$\{node:regex}"}`, `$\{node:regex}`, 'its value'],
  ['x{job="[[job]]"}', '[[job]]', 'its value'],
])('%s has a variable', async (query, variable, advice) => {
  const lines = (await adviceOn({ query })).split('\n');
  expect(lines).toEqual([expect.stringContaining(`${variable} is a Grafana variable`)]);
  expect(lines[0]).toContain(advice);
});

test.each([
  `label_replace(x, "a", "$1 $\{2}", "b", "(.)(.)$")`,
  'label_replace(x, "a", "$host", "b", "(?P<host>.*)")',
  'windows_service_state{name="mssql$express"}',
  'up # was $node',
])('%s has none', async (query) => {
  expect(await adviceOn({ query })).toBe('');
});

test("a graph's queries and a service set's match are looked at too", async () => {
  const lines = await diagnosticsOf(
    'graphs:\n  - id: g\n    queries:\n      In: x{a="$a"}\nstatus:\n  services: [{ source: up, match: \'{job="$job"}\' }]',
  );
  expect(lines).toEqual([
    expect.stringMatching(/^c.yaml:4:16: .*\$a is a/),
    expect.stringMatching(/^c.yaml:6:42: .*\$job is a/),
  ]);
});

test.each([
  ['query: up, queries: { A: up }', 'warning: "g": queries is ignored, because query is set'],
  ['query: up, queries: [up]', 'warning: "g": queries is ignored, because it must be a mapping'],
  ['queries: {}', 'error: "g": query is missing'],
  ['queries: { A: up, B: }', 'error: "g": the query "B" is empty'],
  [
    `queries: { ${[...'ABCDEFGHI'].map((name) => `${name}: up`).join(', ')} }`,
    'error: "g": queries has 9, and the limit is 8',
  ],
])('a graph with %s', async (keys, message) => {
  expect(await diagnosticsOf(`graphs: [{ id: g, ${keys} }]`)).toEqual([expect.stringContaining(message)]);
});
