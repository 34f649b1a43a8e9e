import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../../scripts/lib/processes.ts';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { writeConfig } from '../../scripts/lib/promshield.ts';
import { FORMATS } from '../../src/badges/visibility.ts';
import { testApp } from '../support/app.ts';
import { promshield } from '../support/command.ts';
import { series } from '../support/promql.ts';

const NAMES = ['node', 'job', 'zone', 'ip'];
const ITEMS_A_CONFIG = 8;

/** Each formula, with the labels that it reads. */
const FORMULAS = [
  [{}, []],
  [{ unit: 'bytes' }, []],
  [{ label: 'job' }, ['job']],
  [{ valueTemplate: '{{labels.zone}}' }, ['zone']],
  [{ valueTemplate: '{{#if (gt result 0)}}{{lookup labels "ip"}}{{else}}{{labels.job}}{{/if}}' }, ['ip', 'job']],
  [{ valueTemplate: '{{#each labels}}{{this}}{{/each}}' }, NAMES],
  [{ valueExpr: 'labels.ip.split("/")[0]' }, ['ip']],
  [{ valueExpr: 'labels[?"zone"].orValue("") + labels["jo" + "b"]' }, ['zone', 'job']],
  [{ colorExpr: 'labels.node == "" ? "red" : "green"' }, ['node']],
];

/** Each legend of a graph, with the labels that it reads. */
const LEGENDS = [
  [undefined, undefined],
  ['{{labels.zone}}', ['zone']],
  ['{{lookup labels "ip"}} {{labels.job}}', ['ip', 'job']],
  ['{{#each labels}}{{this}}{{/each}}', NAMES],
];

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const labelList = maybe(fc.subarray(NAMES));
const anyEntry = fc.record({
  formula: fc.constantFrom(...FORMULAS),
  publicLabels: labelList,
  formats: maybe(fc.subarray([...FORMATS])),
  each: maybe(fc.constantFrom('node', ['node'], ['node', 'job'])),
  hasTitleTemplate: fc.boolean(),
  hidden: fc.boolean(),
  history: maybe(fc.record({ enabled: fc.boolean() })),
  sparkline: maybe(fc.constant('10m')),
  isRange: fc.boolean(),
});
const anyGraph = fc.record({
  nameKey: fc.constantFrom('id', 'name'),
  publicLabels: labelList,
  legend: fc.constantFrom(...LEGENDS),
  unit: maybe(fc.constantFrom('bytes', 'pods')),
  decimals: maybe(fc.constant(1)),
  step: maybe(fc.constant('10m')),
  color: maybe(fc.constantFrom('red', ['green', 'blue'])),
});
const anyConfig = fc.record({
  list: fc.constantFrom('metrics', 'badges'),
  entries: fc.array(anyEntry, { minLength: ITEMS_A_CONFIG, maxLength: ITEMS_A_CONFIG }),
  graphs: fc.array(anyGraph, { minLength: 3, maxLength: 3 }),
  defaultLabels: labelList,
  hasHistory: fc.boolean(),
});

/** A value that no other label of any item has, and that is short enough for a legend. */
const secretOf = (item, label) => `q${item}${label}q`;
const queryOf = (item) => series(1, Object.fromEntries(NAMES.map((label) => [label, secretOf(item, label)])));

function written({ list, entries, graphs, defaultLabels, hasHistory }) {
  const toEntry = ({ formula: [keys], hasTitleTemplate, isRange, ...rest }, index) => ({
    ...rest,
    ...keys,
    ...(isRange && { type: 'range', range: { last: '5m' } }),
    title: hasTitleTemplate && rest.each ? '{{labels.zone}}' : undefined,
    name: `e${index}`,
    query: queryOf(`e${index}`),
  });
  const badgeNames = entries.flatMap(({ formats = ['badge'] }, index) =>
    formats.includes('badge') ? `e${index}` : [],
  );
  return {
    cards: badgeNames.map((name) => ({ id: name, items: [name] })),
    history: { enabled: hasHistory },
    defaults: { graph: { publicLabels: defaultLabels, width: 2000 } },
    [list]: entries.map(toEntry),
    graphs: graphs.map(({ nameKey, legend: [legend], ...rest }, index) => ({
      ...rest,
      [nameKey]: `g${index}`,
      query: queryOf(`g${index}`),
      legend,
    })),
  };
}

/** What the docs allow each item to show, in its time series and anywhere else. */
function allowances({ entries, graphs, defaultLabels }) {
  function ofEntry({ formula: [, read], publicLabels, each = [], hasTitleTemplate }, index) {
    const family = [each].flat();
    return {
      name: `e${index}`,
      family,
      member: family.map((label) => secretOf(`e${index}`, label)).join(),
      inSeries: [...(publicLabels ?? defaultLabels ?? NAMES), ...family],
      elsewhere: [...(publicLabels ?? NAMES), ...family, ...read, family.length > 0 && hasTitleTemplate && 'zone'],
    };
  }
  const ofGraph = ({ publicLabels, legend: [, read] }, index) => ({
    name: `g${index}`,
    family: [],
    inSeries: [...(publicLabels ?? defaultLabels ?? read ?? NAMES), ...(read ?? [])],
    elsewhere: [],
  });
  return [...entries.map(ofEntry), ...graphs.map(ofGraph)];
}

function routesOf({ name, member }) {
  const starts = member ? [`${name}/${member}?`, `${name}?member=${member}&`] : [`${name}?`];
  const under = (prefix, formats) => starts.flatMap((start) => formats.map((one) => `${prefix}${start}format=${one}`));
  return {
    series: [...under('/graphs/', ['svg', 'json']), ...under('/', ['history', 'chart&width=2000'])],
    others: [
      ...under('/', ['shields', 'raw', 'badge']),
      ...under('/badges/', ['svg', 'json', 'shields']),
      `/query?metric=${name}&member=${member ?? ''}&format=raw`,
      `/cards/${name}`,
      `/cards/${name}?format=json`,
    ],
  };
}

function filesIn(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => /\.(svg|json|html)$/.test(file));
  return files.map((file) => ({
    isGraph: file.startsWith('graphs/'),
    text: file + readFileSync(join(folder, file), 'utf8'),
  }));
}

/** The labels that `check --live` names for an item. */
function namedIn(output, name) {
  const block = output
    .split(/^\[\d+\/\d+\] /m)
    .find((text) => text.startsWith(`${name}: `) || text.startsWith(`graphs/${name}: `));
  return /publishes labels: (.*)/.exec(block)?.[1].split(', ') ?? [];
}

let url;
beforeAll(async () => {
  ({ url } = await startPrometheus());
});

test('no answer or exported file shows a label that was not meant, and check --live names each that one shows', async () => {
  let shownCount = 0;
  const property = fc.asyncProperty(anyConfig, async (generated) => {
    const file = writeConfig(written(generated));
    const out = scratchFolder();
    const app = await testApp(written(generated), url);
    const bodiesOf = (paths) => Promise.all(paths.map(async (path) => (await app.get(path)).body));
    const live = await promshield(['check', '--live', '--config', file], { PROMETHEUS_URL: url });
    const exported = await promshield(['export', '--out', out, '--config', file], { PROMETHEUS_URL: url });
    expect(exported.code, exported.output).toBe(0);
    const files = filesIn(out);
    const textsOf = (isGraph) => files.filter((one) => one.isGraph === isGraph).map(({ text }) => text);
    const pages = await bodiesOf(['/', '/badges']);

    for (const item of allowances(generated)) {
      const shownIn = (texts) => NAMES.filter((label) => texts.join().includes(secretOf(item.name, label)));
      const routes = routesOf(item);
      const inSeries = shownIn([...(await bodiesOf(routes.series)), ...textsOf(true)]);
      const elsewhere = shownIn([...(await bodiesOf(routes.others)), ...textsOf(false), ...pages]);
      expect(item.inSeries, `${item.name} in its series`).toEqual(expect.arrayContaining(inSeries));
      expect(item.elsewhere, item.name).toEqual(expect.arrayContaining(elsewhere));
      // An error badge repeats the member from the URL, which is no leak.
      const published = [...inSeries, ...elsewhere].filter((label) => !item.family.includes(label));
      expect(namedIn(live.output, item.name), `${item.name} in check`).toEqual(expect.arrayContaining(published));
      shownCount += published.length;
    }
  });
  await fc.assert(property, { numRuns: 10, endOnFailure: true });
  expect(shownCount).toBeGreaterThan(100);
}, 180_000);
