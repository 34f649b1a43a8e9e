import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { writeConfig } from '../../scripts/lib/promshield.ts';
import { testApp } from '../support/app.ts';
import { promshield } from '../support/command.ts';
import { serve } from '../support/gateway.ts';
import { family } from '../support/promql.ts';
import { proxy } from '../support/servers.ts';

const STATUS = { title: 'Lab', services: [{ source: 'up', match: '{job="web"}' }] };
const CONFIG = {
  metrics: [{ name: 'classic', query: 'up' }],
  badges: [
    { id: 'shown', title: '"><script>[x]', query: 'up' },
    { id: 'private', query: 'up', gallery: { hidden: true } },
    {
      id: 'nodes',
      query: family('node', ['n10', 'n2', 'a (b)/c']),
      each: 'node',
      title: 'Disk usage on {{labels.node}}',
      publicLabels: [],
    },
  ],
  graphs: [
    { id: 'plot', query: 'up' },
    { id: 'private-plot', query: 'up', gallery: { hidden: true } },
  ],
  cards: [
    { id: 'overview', items: ['shown'] },
    { id: 'private-card', items: ['shown', 'private'] },
  ],
};

let url;
beforeAll(async () => {
  const now = Math.floor(Date.now() / 1000);
  const blog = { series: 'up{job="web",instance="blog"}', from: now - 60, to: now, step: 15, value: () => 1 };
  ({ url } = await startPrometheus({ history: [blog] }));
});

const imagesOf = ({ body }) => [...body.matchAll(/<img loading="lazy" src="([^"]*)"/g)].map(([, source]) => source);

test('it shows what is visible, and nothing of what is not', async () => {
  const page = await (await serve(CONFIG, url)).get('/');
  expect(imagesOf(page)).toEqual([
    './cards/overview',
    './badges/shown',
    './badges/nodes?member=a%20%28b%29%2Fc',
    './badges/nodes/n2',
    './badges/nodes/n10',
    './graphs/plot',
  ]);
  expect(page.body).not.toMatch(/classic|private|hush|secret|"><script>/);
});

test('filter, style and pages work without JavaScript', async () => {
  const gateway = await serve(
    { badges: Array.from({ length: 130 }, (_, index) => ({ id: `b${index}`, query: 'up' })) },
    url,
  );
  expect(imagesOf(await gateway.get('/?q=B129&style=social'))).toEqual(['./badges/b129?style=social']);
  expect(imagesOf(await gateway.get('/'))).toHaveLength(60);
  expect(imagesOf(await gateway.get('/?page=3'))).toHaveLength(10);
  expect(imagesOf(await gateway.get('/?q=b1&page=99'))).toHaveLength(41);
  expect((await gateway.get('/?q=%22%3E%3Cb%3E')).body).not.toContain('"><b>');
});

test("snippets follow the Host header only if it is a host, and never into another visitor's page", async () => {
  const gateway = await serve(CONFIG, url);
  const baseFor = async (headers) => /!\[plot\]\((.*?)graphs/.exec((await gateway.get('/', { headers })).body)?.[1];
  for (let request = 0; request < 4; request++)
    expect(await baseFor({ host: 'a.example.org:81' })).toBe('http://a.example.org:81/');
  expect(await baseFor({ host: 'b.example.org', 'x-forwarded-proto': 'https' })).toBe('https://b.example.org/');
  for (const host of ['x"onload="a', 'x)(y', "x'y", 'a/<script>'])
    expect([undefined, 'http://localhost/']).toContain(await baseFor({ host }));
});

test('PUBLIC_URL is the base of snippets and links', async () => {
  const page = await (await serve(CONFIG, url, { PUBLIC_URL: 'https://example.org/lab' })).get('/lab');
  expect(imagesOf(page)).toContain('/lab/badges/shown');
  expect(page.body).toContain('https://img.shields.io/endpoint?url=https%3A%2F%2Fexample.org%2Flab%2Fshown');
});

const pageOf = async (config, path = '/', variables = {}) => (await testApp(config, url, variables)).get(path);

test.each([
  ['/badges', {}, './'],
  ['/badges/', {}, '../'],
  ['/lab/badges', { PUBLIC_URL: 'https://example.org/lab' }, '/lab/'],
  ['/lab/badges/', { PUBLIC_URL: 'https://example.org/lab' }, '/lab/'],
])('at %s with %j, links start with %s', async (path, variables, root) => {
  const page = await pageOf({ ...CONFIG, status: STATUS }, path, variables);
  expect(imagesOf(page)).toContain(`${root}badges/shown`);
  expect(page.body).toContain(`<a href="${root}status">`);
});

test('an entry named badges keeps its path', async () => {
  const { body } = await pageOf({ badges: [{ id: 'badges', query: 'vector(1)' }] }, '/badges');
  expect(JSON.parse(body).message).toBe('1');
});

test('shields.io is offered only for an https address', async () => {
  const config = {
    badges: [
      { id: 'both', query: 'up' },
      { id: 'json', query: 'up', formats: ['shields'] },
    ],
    status: STATUS,
  };
  const plain = await pageOf(config, '/?scheme=https', { PUBLIC_URL: 'http://example.org' });
  expect(plain.body).not.toContain('shields.io');
  expect(plain.body).toContain('JSON only; embedding it needs https');
  const { body } = await pageOf(config, '/', { PUBLIC_URL: 'https://example.org' });
  expect(body).toContain('![json](https://img.shields.io/endpoint?url=https%3A%2F%2Fexample.org%2Fjson)');
  expect(body).toContain(encodeURIComponent('https://example.org/status/health?format=shields'));
});

test('the window menu has only what some graph allows, and each graph takes only what it allows', async () => {
  const graphs = [
    { id: 'hour', query: 'up' },
    { id: 'day', query: 'up', maxDuration: '1d' },
    { id: 'year', query: 'up', maxDuration: '1y', hidden: true },
  ];
  const page = await pageOf({ graphs }, '/?last=24h&theme=dark&style=social');
  const menu = /<select name="last">(.*?)<\/select>/s.exec(page.body)[1];
  expect(menu.match(/\d+[hd]/g)).toEqual(['1h', '6h', '24h']);
  expect(imagesOf(page)).toEqual(['./graphs/hour?theme=dark', './graphs/day?last=24h&amp;theme=dark']);
  expect(page.body).toContain('(1h at most)');
});

test('a member is found and captioned as its badge reads', async () => {
  const page = await pageOf(CONFIG, '/?q=usage+on+n1');
  expect(imagesOf(page)).toEqual(['./badges/nodes/n10']);
  expect(page.body).toContain('<span class="caption">Disk usage on n10</span>');
  expect(page.body).toContain('![Disk usage on n10](');
});

test.each([
  [undefined, '', []],
  ['dracula', '', []],
  ['auto', '', ['dark', 'dark', 'light', 'light']],
  ['auto', '?theme=dracula', ['dracula', 'dracula']],
  ['dracula', '?theme=auto', ['dark', 'dark', 'light', 'light']],
])('with the theme %s and "%s", the <picture> snippet names the themes %j', async (theme, query, themes) => {
  const { body } = await pageOf({ graphs: [{ id: 'g', query: 'up', theme }] }, `/${query}`);
  const [snippet] = /&lt;picture&gt;.*?&lt;\/picture&gt;/.exec(body);
  expect([...snippet.matchAll(/theme=(\w+)/g)].map(([, name]) => name)).toEqual(themes);
  expect(snippet).toContain('width=426');
});

test.each([[{ id: 'overview', items: ['a'] }], [{ id: 'all', items: ['a', 'a', 'a'] }]])(
  'a card that is added above %j does not rename the gallery',
  async (main) => {
    const cards = [
      { id: 'new', title: 'New', items: ['a', 'a'] },
      { ...main, title: 'Home lab' },
    ];
    expect((await pageOf({ badges: [{ id: 'a', query: 'up' }], cards })).body).toContain('<h1>Home lab</h1>');
  },
);

test("the filter finds a family's members", async () => {
  expect(imagesOf(await pageOf(CONFIG, '/?q=nodes/n1'))).toEqual(['./badges/nodes/n10']);
});

test.each([
  [{ ...CONFIG, status: STATUS }, 'Lab'],
  [{ ...CONFIG, status: { services: STATUS.services }, cards: [{ id: 'c', title: 'Rack', items: ['shown'] }] }, 'Rack'],
  [{ ...CONFIG, cards: [{ id: 'c', title: 'Hidden', items: ['private'] }] }, 'Gallery'],
  [{ defaults: { hidden: true }, badges: [{ id: 'a', query: 'up', hidden: false }], status: STATUS }, 'Gallery'],
])('the heading is the title of the site, and never that of something hidden (%#)', async (config, heading) => {
  expect((await pageOf(config)).body).toContain(`<h1>${heading}</h1>`);
});

test.each([
  ['/', [{ last: '24h' }], ['plastic', 'light', '24h']],
  ['/', [{ last: '12h', theme: 'auto' }], ['plastic', 'auto', '12h']],
  ['/', [{ last: '6h', theme: 'dark' }, {}], ['plastic', 'each its own', 'each its own']],
  ['/?style=flat&last=1h', [{ last: '24h' }], ['flat', 'light', '1h']],
])('at %s with the graphs %j, the menus say %j', async (path, keys, texts) => {
  const graphs = keys.map((own, index) => ({ id: `g${index}`, query: 'up', ...own }));
  const { body } = await pageOf({ badges: [{ id: 'a', query: 'up', style: 'plastic' }], graphs }, path);
  expect([...body.matchAll(/ selected>([^<]*)/g)].map(([, text]) => text)).toEqual(texts);
});

test('status badges are listed, also where the config has nothing else', async () => {
  const images = imagesOf(await pageOf({ status: STATUS }));
  expect(images).toContain('./status/health');
  expect(images).toContainEqual(expect.stringMatching(/^\.\/status\/web.*\/health$/));
});

test('without Prometheus, the page says what it lacks and is not stored', async () => {
  const backend = await proxy(url, (_, response) => response.writeHead(503).end());
  const page = await (await testApp({ ...CONFIG, status: STATUS }, backend.url)).get('/');
  expect(page.body).toContain('Prometheus did not list the members of nodes, the services.');
  expect(page.headers['cache-control']).toBe('no-store');
});

describe('the blank page', () => {
  test.each([
    { metrics: CONFIG.metrics },
    { metrics: CONFIG.metrics, status: STATUS, cards: [{ id: 'overview', items: ['classic'] }] },
  ])('has a hint that names nothing, where everything is hidden (%#)', async (config) => {
    const { body } = await pageOf(config);
    expect(body).toContain('page intentionally blank');
    expect(body).toContain('hideAll: false');
    expect(body).not.toMatch(/classic|overview|status/);
  });

  test.each(['/', '/badges'])('is all that %s has, where the gallery is off', async (path) => {
    const { body } = await pageOf({ ...CONFIG, status: STATUS, gallery: { enabled: false } }, path);
    expect(body).toMatch(/<p>page intentionally blank<\/p><\/html>$/);
  });
});

describe('export', () => {
  const exportTo = (out, config, prometheusUrl = url) =>
    promshield(['export', '--out', out, '--config', writeConfig(config)], { PROMETHEUS_URL: prometheusUrl });
  const indexIn = (out) => readFileSync(join(out, 'index.html'), 'utf8');

  test('index.html shows the files of what the gallery lists, and nothing else', async () => {
    const out = scratchFolder();
    expect((await exportTo(out, CONFIG)).code).toBe(0);
    expect(imagesOf({ body: indexIn(out) })).toEqual([
      './cards/overview.svg',
      './badges/shown.svg',
      expect.stringMatching(/^\.\/badges\/nodes\/a__b__c~\w{8}\.svg$/),
      './badges/nodes/n2.svg',
      './badges/nodes/n10.svg',
      './graphs/plot.svg',
    ]);
    expect(indexIn(out)).not.toMatch(/classic|private|hush|secret|localhost|<select/);
    await exportTo(out, { ...CONFIG, gallery: { enabled: false } });
    expect(indexIn(out)).toContain('page intentionally blank');
  });

  test('an outage leaves it as it was', async () => {
    const out = scratchFolder();
    await exportTo(out, CONFIG);
    const before = indexIn(out);
    const backend = await proxy(url, (_, response) => response.writeHead(503).end());
    expect((await exportTo(out, CONFIG, backend.url)).code).toBe(1);
    expect(indexIn(out)).toBe(before);
  });

  test("the user's own index.html stays", async () => {
    const out = scratchFolder();
    writeFileSync(join(out, 'index.html'), 'mine');
    expect(await exportTo(out, CONFIG)).toEqual({ code: 0, output: expect.stringContaining('is not from promshield') });
    expect(indexIn(out)).toBe('mine');
  });
});
