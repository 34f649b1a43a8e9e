import { expect, test } from 'vitest';
import { catalogOf, load, problemsOf } from '../support/config.ts';

const CLEAN = `metrics:
  - name: température
    query: |
      sum(
        up
      )
    title: 1.10
    hidden: false
    colors:
      - { color: 000000, min: 0, max: .inf, valueOverride: 0 }
`;

test.each([
  ['clean', CLEAN],
  ['with a BOM and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['as UTF-16 LE', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['as UTF-16 BE without a BOM', Buffer.from(CLEAN, 'utf16le').swap16()],
  ['between document markers', `---\n${CLEAN}---\n`],
  ['with quoted numbers and "no"', CLEAN.replace('min: 0', 'min: "0"').replace('false', 'no')],
  ['with "Off"', CLEAN.replace('false', 'Off')],
  ['with keys left empty', `${CLEAN}    prefix:\n    decimals: ""\ntemplates:\ncache:\n`],
  [
    'with a merge',
    `x-shared: &shared { hidden: false, title: other }\n${CLEAN.replace('hidden: false', '<<: *shared')}`,
  ],
])('a file %s', async (_, config) => {
  const { catalog, problems } = await load(config);
  expect(problems).toEqual([]);
  expect(catalog.entries.get('température')).toMatchObject({
    title: '1.10',
    isHidden: false,
    query: { promql: 'sum(\n  up\n)' },
    recipe: { prefix: '', ranges: [{ color: '000000', min: 0, max: Infinity, valueOverride: '0' }] },
  });
});

test('each list keeps the defaults that it had in kromgo', async () => {
  const [metrics, badges] = [[{ name: 'm', query: 'up' }], [{ id: 'b', query: 'up' }]];
  const { entries, healthPort } = await catalogOf({ metrics, badges, history: { enabled: true } });
  const traits = ({ isHidden, formats, history }) => [isHidden, formats.has('raw'), history?.maxDuration];
  expect([...entries.values()].map(traits)).toEqual([
    [true, true, 3_600_000],
    [false, false, undefined],
  ]);
  expect([healthPort, (await catalogOf({ badges })).healthPort]).toEqual([8888, 8081]);
});

test('the spellings of kromgo 0.11 to 0.13', async () => {
  const { entries } = await catalogOf({
    defaults: { hidden: false, cacheSeconds: 0, timeseries: { enabled: true, maxDuration: '0' } },
    metrics: [
      { name: 'a', query: 'up', value: '"v"', color: '"red"' },
      { name: 'b', query: 'up', color: 'red', timeseries: { enabled: false } },
    ],
  });
  const { recipe, ...a } = entries.get('a');
  const scope = { value: '', result: 1, labels: {} };
  expect([recipe.valueExpr(scope), recipe.colorExpr(scope), recipe.color]).toEqual(['v', 'red', undefined]);
  expect(a).toMatchObject({ isHidden: false, maxAge: 60, history: { maxDuration: 0 } });
  expect(entries.get('b')).toMatchObject({ history: undefined, recipe: { color: 'red', colorExpr: undefined } });
});

test('turning the cache off zeroes only what is not written', async () => {
  expect((await catalogOf('cache: { enabled: false, ttl: 2s }')).cache).toMatchObject({ ttl: 2000, staleIfError: 0 });
});

const variable = (name) => `$\{${name}}`;

test('variables are filled in under prometheus, and nowhere else', async () => {
  const config = {
    prometheus: { url: `http://${variable('A')}`, bearerToken: `$${variable('A')}` },
    metrics: [{ name: 'a', query: variable('A') }],
  };
  const { backend, entries } = await catalogOf(config, { variables: { A: 'host' } });
  expect([backend.url, backend.bearerToken, entries.get('a').query.promql]).toEqual([
    'http://host',
    variable('A'),
    variable('A'),
  ]);
  expect(await problemsOf(`prometheus: ${variable('B')}`, { willConnect: true })).toEqual([
    'c.yaml:1:13: error: the environment variable B is not set',
  ]);
});

test("with PROMETHEUS_URL, the config's URL is not looked at", async () => {
  const { backend } = await catalogOf(`prometheus: ${variable('UNSET')} nonsense`, {
    prometheusUrl: 'http://env',
    willConnect: true,
  });
  expect(backend.url).toBe('http://env');
});
