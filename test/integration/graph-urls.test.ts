import { beforeAll, describe, expect, test } from 'vitest';
import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { testApp } from '../support/app.ts';
import { diagnosticsOf } from '../support/config.ts';
import { family } from '../support/promql.ts';
import { said, textsOf } from '../support/xml.ts';

const HOUR = 3600;
const query = 'vector(1)';

let url;
beforeAll(async () => {
  ({ url } = await startPrometheus());
});

describe('the default window', () => {
  const config = {
    defaults: { graph: { last: '2d' } },
    graphs: [
      { id: 'inherits', query },
      { id: 'week', query, last: '7d' },
      { id: 'capped', query, last: '7d', maxDuration: '1d' },
      { id: 'open', query, last: '6h', maxDuration: 0 },
    ],
    metrics: [
      { name: 'hour', query, history: { enabled: true } },
      { name: 'month', query, history: { enabled: true, maxDuration: '30d' } },
    ],
  };

  test.each([
    ['/graphs/inherits?format=json', 48],
    ['/graphs/week?format=json', 168],
    ['/graphs/week?format=json&last=3h', 3],
    ['/graphs/capped?format=json', 24],
    ['/graphs/open?format=json', 6],
    ['/graphs/open?format=json&last=10d', 240],
    ['/graphs/hour?format=json', 1],
    ['/hour?format=history', 1],
    ['/graphs/month?format=json', 48],
  ])('%s spans %d hours', async (path, hours) => {
    const { start, end } = await (await testApp(config, url)).json(path);
    expect(end - start).toBe(hours * HOUR);
  });

  test.each([
    ['/graphs/week?format=json&last=8d', 'at most 7d'],
    ['/graphs/capped?format=json&last=2d', 'at most 1d'],
    ['/graphs/hour?format=json&last=2h', 'at most 1h'],
  ])('%s is refused', async (path, phrase) => {
    const { body } = await (await testApp(config, url)).get(path);
    expect(body).toContain(phrase);
  });

  test('a shorter maxDuration is a warning', async () => {
    expect(await diagnosticsOf(config)).toEqual([
      expect.stringContaining('warning: "capped": last is 7d, but maxDuration is 1d, so the graph shows 1d'),
    ]);
  });

  test('a maxDuration alone changes no window, and is no warning', async () => {
    const released = { graphs: [{ id: 'g', query, maxDuration: '10m' }] };
    expect(await diagnosticsOf(released)).toEqual([]);
  });

  test('an empty window is an error', async () => {
    expect(await diagnosticsOf({ graphs: [{ id: 'g', query, last: 0 }] })).toEqual([
      expect.stringContaining('error: "g": last must be longer than 0'),
    ]);
  });
});

test('the time axis follows timezone', async () => {
  const { get } = await testApp({ timezone: 'Asia/Tokyo', graphs: [{ id: 'g', query }] }, url);
  const { body } = await get('/graphs/g?end=2026-01-10T04:00:00Z');
  expect(textsOf(body)).toEqual(expect.arrayContaining(['12:30', 'Tokyo']));
});

describe('file endings', () => {
  const history = { enabled: true };
  const config = {
    metrics: [
      { name: 'cpu', query, history },
      { name: 'logo', query },
      { name: 'logo.svg', query: 'vector(2)' },
      { name: 'closed', query, formats: ['shields'] },
      { name: 'disk', query: family('host', ['atlas', 'nas', 'nas.svg', 'nas.png']), each: 'host', history },
    ],
    graphs: [
      { id: 'load', query },
      { id: 'plot', query },
      { id: 'plot.png', query },
    ],
  };

  test.each([
    ['/badges/cpu.svg', 'cpu: 1'],
    ['/badges/logo.svg', 'logo.svg: 2'],
    ['/badges/disk/atlas.svg', 'atlas: 1'],
    ['/badges/disk/nas.svg', 'nas.svg: 3'],
    ['/badges/closed.svg', 'closed: Forbidden'],
    ['/badges/cpu.gif', 'cpu.gif: Not Found'],
    ['/badges/disk.svg', 'disk.svg: Not Found'],
    ['/badges/disk.svg/atlas', 'disk.svg/atlas: Not Found'],
    ['/badges/disk/gone.svg', 'disk/gone.svg: Not Found'],
    ['/graphs/logo.png', 'logo.png: Not Found'],
  ])('%s says "%s"', async (path, text) => {
    const { body } = await (await testApp(config, url)).get(path);
    expect(said(body)).toBe(text);
  });

  test.each([
    ['/graphs/load.svg', 'load'],
    ['/graphs/cpu.svg', 'cpu'],
    ['/graphs/plot.png', 'plot.png'],
    ['/graphs/disk/atlas.svg', 'atlas'],
    ['/graphs/disk/nas.png', 'nas.png'],
  ])('%s is the SVG graph of %s', async (path, title) => {
    const { body } = await (await testApp(config, url)).get(path);
    expect(body).toContain(`<title>${title}</title>`);
  });

  test.each(['/graphs/load.png', '/graphs/cpu.png', '/graphs/disk/atlas.png'])('%s is a PNG', async (path) => {
    const { headers } = await (await testApp(config, url)).get(path);
    expect(headers['content-type']).toBe('image/png');
  });
});
