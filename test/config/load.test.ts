import { describe, expect, test } from 'vitest';
import { badgeDataFor, configOf, diagnosticsOf, load, sample } from '../support/config.ts';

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
])('a file %s', async (_, written) => {
  const { config, diagnostics } = await load(written);
  expect(diagnostics).toEqual([]);
  expect(config.entries.get('température')).toMatchObject({
    title: '1.10',
    visibility: { isListed: true },
    query: { promql: 'sum(\n  up\n)' },
    valueFormat: { prefix: '', ranges: [{ color: '000000', min: 0, max: Infinity, valueOverride: '0' }] },
  });
});

describe('each list keeps the defaults that it had in kromgo', () => {
  const metrics = [{ name: 'm', query: 'up' }];
  const badges = [{ id: 'b', query: 'up' }];
  const visibilityOf = async (name) =>
    (await configOf({ metrics, badges, history: { enabled: true } })).entries.get(name).visibility;

  test('an entry of metrics is hidden, has raw, and takes the top-level history', async () => {
    expect(await visibilityOf('m')).toMatchObject({
      isListed: false,
      formats: expect.arrayContaining(['raw']),
      maxDuration: 3_600_000,
    });
  });

  test('an entry of badges is listed, and has neither', async () => {
    expect(await visibilityOf('b')).toMatchObject({
      isListed: true,
      formats: expect.not.arrayContaining(['raw']),
      maxDuration: undefined,
    });
  });

  test.each([
    [{ metrics, badges }, 8888],
    [{ badges }, 8081],
  ])('the health port of %j is %d', async (written, port) => {
    expect((await configOf(written)).healthPort).toBe(port);
  });

  test('of two entries with one name, the later in the file wins', async () => {
    const { entries } = await configOf({ badges: [{ id: 'm', query: 'first' }], metrics });
    expect(entries.get('m').query.promql).toBe('up');
  });
});

describe('the spellings of kromgo 0.11 to 0.13', () => {
  const entryOf = async (keys) => {
    const defaults = { hidden: false, cacheSeconds: 0, timeseries: { enabled: true, maxDuration: '0' } };
    return (await configOf({ defaults, metrics: [{ name: 'a', query: 'up', ...keys }] })).entries.get('a');
  };

  test('value and color are expressions', async () => {
    const data = await badgeDataFor({ value: '"v"', color: '"r" + "ed"' }, [sample(1)]);
    expect(data).toMatchObject({ message: 'v', color: 'red' });
  });

  test('a color that is a colour stays one', async () => {
    expect((await entryOf({ color: 'red' })).valueFormat).toMatchObject({ color: 'red', colorExpr: undefined });
  });

  test('defaults apply, and a cacheSeconds of 0 is unset', async () => {
    expect(await entryOf({})).toMatchObject({ maxAge: 60, visibility: { isListed: true, maxDuration: Infinity } });
  });

  test("an entry's timeseries wins over the default", async () => {
    expect((await entryOf({ timeseries: { enabled: false } })).visibility.maxDuration).toBeUndefined();
  });
});

test.each([{ hidden: true }, { graph: { gallery: { hidden: true } } }])(
  'the defaults %j hide a graph',
  async (defaults) => {
    const { graphs } = await configOf({ defaults, graphs: [{ id: 'g', query: 'up' }] });
    expect(graphs.get('g').visibility.isListed).toBe(false);
  },
);

test('a value that is refused in one place stays where an alias uses it in another', async () => {
  const written = 'history: &h { enabled: true, last: 1d }\nmetrics: [{ name: a, query: up, type: range, range: *h }]';
  expect((await configOf(written)).entries.get('a').query.key).toContain('86400');
});

test('turning the cache off zeroes only what is not written', async () => {
  expect((await configOf('cache: { enabled: false, ttl: 2s }')).cache).toMatchObject({ ttl: 2000, staleIfError: 0 });
});

const variable = (name) => `$\{${name}}`;

test('variables are filled in under prometheus, and nowhere else', async () => {
  const config = {
    prometheus: { url: `http://${variable('A')}`, bearerToken: `$${variable('A')}` },
    metrics: [{ name: 'a', query: variable('A') }],
  };
  const { backend, entries } = await configOf(config, { variables: { A: 'host' } });
  expect(backend).toMatchObject({ url: 'http://host', bearerToken: variable('A') });
  expect(entries.get('a').query.promql).toBe(variable('A'));
  expect(await diagnosticsOf(`prometheus: ${variable('B')}`, { willConnect: true })).toEqual([
    'c.yaml:1:13: error: the environment variable B is not set',
  ]);
});

test.each([
  [{}, 'http://fallback:9090'],
  [{ URL: '' }, 'http://fallback:9090'],
  [{ URL: 'http://set' }, 'http://set'],
])('with %j a variable that has a default gives %s', async (variables, url) => {
  const { backend } = await configOf(`prometheus: ${variable('URL:-http://fallback:9090')}`, {
    variables,
    willConnect: true,
  });
  expect(backend.url).toBe(url);
});

test.each(['URL-http://a', 'URL:?unset', '1'])('a URL of the form %s stops the start at its place', async (form) => {
  expect(await diagnosticsOf(`prometheus: ${variable(form)}`, { willConnect: true })).toContain(
    'c.yaml:1:13: error: the Prometheus URL must look like http://prometheus:9090',
  );
});

describe('a mistyped switch', () => {
  const publicationWith = async (keys) => {
    const written = `history: { enabled: true }\nhideAll: false\nmetrics: [{ name: a, query: up, ${keys} }]`;
    return (await configOf(written)).entries.get('a').visibility;
  };

  test.each([
    'history: { enable: false }',
    'history: { Enabled: no }',
    'history: { enabld: flase }',
    'history: { enable: }',
    'history: {enabled:false}',
    'history: { disabled: true }',
    'timeseries: { enable: false }',
  ])('%s closes history', async (keys) => {
    expect((await publicationWith(keys)).maxDuration).toBeUndefined();
  });

  test.each(['history: { enable: true }', 'history: { enable: false, enabled: true }', 'history: { disabled: false }'])(
    '%s leaves it open',
    async (keys) => {
      expect((await publicationWith(keys)).maxDuration).toBe(3_600_000);
    },
  );

  test.each(['gallery: { enabled: false }', 'gallery: { enable: false }', 'hidden:true'])(
    '%s hides the entry',
    async (keys) => {
      expect((await publicationWith(keys)).isListed).toBe(false);
    },
  );

  test('at the top it closes the gallery', async () => {
    expect((await configOf('gallery: { enable: false }')).gallery.enabled).toBe(false);
  });
});

test("with PROMETHEUS_URL, the config's URL is not looked at", async () => {
  const { backend } = await configOf(`prometheus: ${variable('UNSET')} nonsense`, {
    prometheusUrl: 'http://env',
    willConnect: true,
  });
  expect(backend.url).toBe('http://env');
});
