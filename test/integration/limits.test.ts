// What one reply or one large config can cost.
import { createServer } from 'node:http';
import { beforeAll, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { QueryContext } from '../../src/prometheus/query-context.ts';
import { overviewReport } from '../../src/status/report/report.ts';
import { testApp } from '../support/app.ts';
import { listening } from '../support/servers.ts';

const NOW = Math.floor(Date.now() / 1000);
const STATUS = { days: 2, services: [{ source: 'blackbox', match: '{}', group: 'Web' }] };
const labelled = (length) => `label_replace(vector(1), "pod", "${'x'.repeat(length)}", "", "")`;

let prometheus;
beforeAll(async () => {
  const span = { from: NOW - 4 * 3600, to: NOW + 600, step: 240, value: () => 1 };
  const pods = Array.from({ length: 1000 }, (_, pod) => ({
    ...span,
    series: `load{namespace="default",node="atlas",pod="web-${pod}"}`,
  }));
  prometheus = await startPrometheus({ history: [...pods, { ...span, series: 'probe_success{instance="blog"}' }] });
});

async function sparklineFamilies(count) {
  const names = Array.from({ length: count }, (_, index) => `f${index}`);
  const badges = names.map((id, index) => ({ id, query: `load + ${index}`, each: 'pod', sparkline: '4h' }));
  const app = await testApp({ badges }, prometheus.url);
  const before = await prometheus.queriesSeen();
  for (const pod of [1, 2]) for (const name of names) await app.get(`/badges/${name}/web-${pod}`);
  return { queries: (await prometheus.queriesSeen()) - before, log: app.logs.join('') };
}

test('six families of 1,000 with sparklines are each asked for once', async () => {
  expect(await sparklineFamilies(6)).toEqual({ queries: 12, log: '' });
});

test('where more do not fit, the log names an entry and what to do', async () => {
  expect((await sparklineFamilies(10)).log).toMatch(/"entry":"f0".*select fewer series.*cache is too small/);
});

test('a label that is too long is a Query Error, and the log names it', async () => {
  const app = await testApp({ badges: [{ id: 'a', query: labelled(20_000), each: 'pod' }] }, prometheus.url);
  expect(await app.json('/a/x')).toMatchObject({ message: 'Query Error' });
  expect(app.logs.join()).toContain('the label pod has more than 16384 characters');
});

test('a series whose name is too long is no member, and the others are listed', async () => {
  const app = await testApp(
    { badges: [{ id: 'a', query: `${labelled(1025)} or ${labelled(3)}`, each: 'pod' }] },
    prometheus.url,
  );
  const { body } = await app.get('/');
  expect([body.includes('badges/a/xxx"'), body.includes('xxxx')]).toEqual([true, false]);
});

test.each([
  ['/graphs/g?format=json', 50_000],
  ['/reduced', 10_000],
  ['/status?format=json', 10_000],
])('for %s, a reply of tiny series without end is refused after %i', async (path, most) => {
  const backend = await listening(
    createServer((_, response) => {
      let count = 0;
      const series = () => `{"metric":{"instance":"${count++}"},"values":[[${NOW},"1"]]},`;
      const pour = () => response.destroyed || response.write(Array.from({ length: 500 }, series).join(''), pour);
      response.write('{"status":"success","data":{"resultType":"matrix","result":[', pour);
    }),
  );
  const reduced = { id: 'reduced', query: 'up', type: 'range', range: { last: '1h' } };
  const app = await testApp({ badges: [reduced], graphs: [{ id: 'g', query: 'up' }], status: STATUS }, backend.url);
  expect(await app.json(path)).toMatchObject({ message: 'Query Error' });
  expect(app.logs.join()).toContain(`more than ${most} series`);
});

test('the report on all services is built once for each observation', async () => {
  const { dependencies, config, clock } = await testApp({ status: STATUS }, prometheus.url);
  async function report() {
    const queries = new QueryContext(dependencies.queryCache, config.cache, true);
    return overviewReport(await dependencies.statusMonitor.observeFully(queries, 3 * 86_400_000));
  }
  const first = await report();
  expect(await report()).toBe(first);
  await clock.advance(5000);
  expect((await report()).now).toBe(first.now + 5000);
});

test.each([
  '/status/health.png',
  '/status/health?format=png',
  '/status/health-web.png',
  '/status/blog/health.png',
  '/status/blog/cert.png',
  '/status/blog/uptime/1h.png',
  '/status/blog/latency/1h?format=png',
])('%s is a PNG, and needs no password', async (path) => {
  const app = await testApp({ status: STATUS, auth: { username: 'me', password: 'x' } }, prometheus.url);
  expect(await app.get(path)).toMatchObject({ status: 200, headers: { 'content-type': 'image/png' } });
});

test('a browser that asks for an unknown service gets a page', async () => {
  const app = await testApp({ status: STATUS }, prometheus.url);
  const page = await app.get('/status/none', { headers: { accept: 'text/html' } });
  expect([page.status, page.body.includes('<a href="../">')]).toEqual([404, true]);
});
