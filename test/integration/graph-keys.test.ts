import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { testApp } from '../support/app.ts';
import { diagnosticsOf, load } from '../support/config.ts';
import { series } from '../support/promql.ts';
import { parseXml, textsOf } from '../support/xml.ts';

const hosts = (...names) => names.map((host) => series(1, { host, secret: 'hush' })).join(' or ');
const lineColors = (svg) =>
  parseXml(svg)
    .filter(({ name, attributes }) => name === 'g' && /^stroke-\d/.test(attributes.class))
    .map(({ attributes }) => attributes.stroke)
    .reverse();

let url;
beforeAll(async () => {
  ({ url } = await startPrometheus());
});

const appWith = (keys, defaults = {}) =>
  testApp({ defaults: { graph: defaults }, graphs: [{ name: 'g', query: hosts('atlas', 'borei'), ...keys }] }, url);

test('a legend template names each series, and the JSON lists only the labels that it reads', async () => {
  const { get, json } = await appWith({ legend: 'on {{labels.host}}' });
  expect(textsOf((await get('/graphs/g')).body).slice(-2)).toEqual(['on atlas', 'on borei']);
  expect((await get('/graphs/g?legend=false')).body).not.toContain('atlas');
  expect((await json('/graphs/g?format=json')).series[0].labels).toEqual({ host: 'atlas' });
});

test("a legend template from the defaults cannot read past a graph's own publicLabels", async () => {
  const { get } = await appWith({ publicLabels: ['host'] }, { legend: '{{labels.host}}!{{labels.secret}}' });
  expect(textsOf((await get('/graphs/g')).body).slice(-2)).toEqual(['atlas!', 'borei!']);
});

test.each([
  ['', 600],
  ['&last=1d', 600],
  ['&step=1h', 3600],
  ['&last=5m', 60],
])('with step: 10m, "%s" has a step of %d s', async (parameters, step) => {
  const { json } = await appWith({ last: '7d', step: '10m' });
  expect((await json(`/graphs/g?format=json${parameters}`)).step).toBe(step);
});

test.each([
  ['teal', ['teal', '#3b82f0']],
  ['blue', ['#3b82f0', '#2fbf7f']],
  [
    ['gren', 'red'],
    ['#3b82f0', '#e5394a'],
  ],
])('color: %j', async (color, drawn) => {
  const { get } = await appWith({ color });
  expect(lineColors((await get('/graphs/g')).body)).toEqual(drawn);
});

test('24 series have 24 colours', async () => {
  const { get } = await appWith({ query: hosts(...'abcdefghijklmnopqrstuvwx') });
  expect(new Set(lineColors((await get('/graphs/g')).body)).size).toBe(24);
});

test.each([
  [{ step: 'soon' }, 'step is ignored, because it must be a duration'],
  [{ step: '1s', last: '7d' }, 'a step of 1s gives too many points for 7d, so 5m3s is used'],
  [{ color: 'gren' }, 'did you mean "green"?'],
  [{ name: 'CPU load' }, 'name is ignored, because id is set'],
])('%j is a warning', async (keys, message) => {
  const lines = await diagnosticsOf({ graphs: [{ id: 'g', query: 'up', ...keys }] });
  expect(lines).toEqual([expect.stringContaining(message)]);
  expect(lines[0]).toContain(': warning: ');
});

test('a key that used to be ignored loads with any value', async () => {
  const key = fc.constantFrom('name', 'step', 'unit', 'decimals', 'color');
  const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom('', [], [''], [null], -1, 0, '99999y'));
  await fc.assert(
    fc.asyncProperty(key, value, async (name, written) => {
      const { config, diagnostics } = await load({
        defaults: { graph: { [name]: written } },
        badges: [{ id: 'b', query: 'up', unit: written }],
        graphs: [{ id: 'g', query: 'up', [name]: written }],
      });
      expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
      expect([...config.graphs.keys()]).toEqual(['g']);
    }),
  );
});

test('a window past maxDuration names that key, beside the message that programs compare', async () => {
  const { get, json } = await appWith({});
  const message = 'Invalid parameter: last must be at most 1h';
  const hint = 'raise maxDuration to allow more';
  expect(await json('/graphs/g?last=7d&format=json')).toMatchObject({ message, hint });
  expect(textsOf((await get('/graphs/g?last=7d')).body)).toContain(`${message}; ${hint}`);
});
