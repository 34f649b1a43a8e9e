import { expect, test } from 'vitest';
import { certificateBadge, latencyBadge, uptimeColor } from '../../src/status/badges.ts';
import { percentUp } from '../../src/status/measures.ts';
import { identify, nameApart } from '../../src/status/naming.ts';
import { checkSelector } from '../../src/status/selector.ts';
import { overallOf } from '../../src/status/services.ts';

const block = { names: new Map([['https://a.example.org/x', 'My Blog!']]) };
const named = (...services) =>
  nameApart(services.map(([name, group]) => identify(block, name, group))).map(({ id, name }) => `${id} ${name}`);

test('a URL is shown as its host alone, and numbered where that clashes', () => {
  expect(
    named(
      ['https://user:pw@b.example.org:8443/z?token=1'],
      ['http://b.example.org/y'],
      ['https://a.example.org/x'],
      ['c.example.org/ping?key=1'],
    ),
  ).toEqual([
    'my-blog My Blog!',
    'c-example-org c.example.org',
    'b-example-org b.example.org',
    'b-example-org-2 b.example.org 2',
  ]);
});

test('a group that is a URL is shown as its host too', () => {
  expect(identify(block, 'a', 'https://me:pw@g.example.org/x?token=1').group).toBe('g.example.org');
});

test('on a clash the group goes in front, and then a number behind', () => {
  expect(named(['API', 'East'], ['api', 'West'], ['a b'], ['a-b'], ['Küche'], ['🚀'])).toEqual([
    'küche Küche',
    'a-b a b',
    'a-b-2 a-b',
    'service 🚀',
    'east-api API',
    'west-api api',
  ]);
});

test.each([
  [['up', 'maintenance'], 'up'],
  [['up', 'no data'], 'degraded'],
  [['pending'], 'degraded'],
  [['down', 'no data', 'maintenance'], 'down'],
  [['maintenance'], 'maintenance'],
  [['no data'], 'no data'],
  [[], 'no data'],
])('%j is %s overall', (states, overall) => {
  expect(overallOf(states.map((state) => ({ state }))).state).toBe(overall);
});

test('uptime is cut, not rounded', () => {
  expect([percentUp(99_996, 100_000), percentUp(57, 100), percentUp(7, 7), percentUp(0, 0)]).toEqual([
    99.99,
    57,
    100,
    undefined,
  ]);
});

test('colours change at their limits', () => {
  expect([99.99, 99.98, 99.5, 98, 95, 94.99].map(uptimeColor)).toEqual([
    'brightgreen',
    'green',
    'yellowgreen',
    'yellow',
    'orange',
    'red',
  ]);
  expect([50, 51, 300, 500, 750, 751].map((ms) => latencyBadge({}, '1h', ms).color)).toEqual([
    'brightgreen',
    'green',
    'yellowgreen',
    'yellow',
    'orange',
    'red',
  ]);
  expect([15, 14, 8, 7].map((days) => certificateBadge({}, days).color)).toEqual(['green', 'yellow', 'yellow', 'red']);
});

test.each(['{}', '{job="a"}', `{ a != 'b' , c=~"(?i)x\\\\.y|}", }`, '{"a.b"=`\\d`}'])(
  '%s is a selector',
  (selector) => {
    expect(checkSelector(selector)).toBe(selector);
  },
);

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
])('%s is none', (selector) => {
  expect(() => checkSelector(selector)).toThrow(/selector|regular expression|__name__/);
});
