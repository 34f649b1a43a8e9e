import { beforeAll, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { serve } from '../support/gateway.ts';
import { family } from '../support/promql.ts';

const CONFIG = {
  metrics: [{ name: 'classic', query: 'up' }],
  badges: [
    { id: 'shown', title: '"><script>[x]', query: 'up' },
    { id: 'private', query: 'up', gallery: { hidden: true } },
    {
      id: 'nodes',
      query: family('node', ['n10', 'n2', 'a (b)/c']),
      each: 'node',
      title: '{{labels.secret}}',
      publicLabels: [],
    },
  ],
  graphs: [
    { id: 'plot', query: 'up' },
    { id: 'private-plot', query: 'up', gallery: { hidden: true } },
  ],
};

let url;
beforeAll(async () => {
  ({ url } = await startPrometheus());
});

const imagesOf = ({ body }) => [...body.matchAll(/<img loading="lazy" src="([^"]*)"/g)].map(([, source]) => source);

test('it shows what is visible, and nothing of what is not', async () => {
  const page = await (await serve(CONFIG, url)).get('/');
  expect(imagesOf(page)).toEqual([
    './badges/shown',
    './badges/nodes/a%20%28b%29%2Fc',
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
  expect(imagesOf(await gateway.get('/'))).toHaveLength(120);
  expect(imagesOf(await gateway.get('/?page=2'))).toHaveLength(10);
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
  expect(imagesOf(page)[0]).toBe('/lab/badges/shown');
  expect(page.body).toContain('https://img.shields.io/endpoint?url=https%3A%2F%2Fexample.org%2Flab%2Fshown');
});

test.each([{ metrics: CONFIG.metrics }, { ...CONFIG, gallery: { enabled: false } }])(
  'the blank page %#',
  async (config) => {
    expect((await (await serve(config, url)).get('/')).body).toMatch(/<p>page intentionally blank<\/p><\/html>$/);
  },
);
