// What a table costs: its queries, its drawing and its size.
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { THEME_NAMES } from '../../src/drawing/themes.ts';
import { median } from '../../src/lib/numbers.ts';
import { startPrometheus } from '../lib/prometheus.ts';
import { writeConfig } from '../lib/promshield.ts';
import { fetchBody, serviceHistory, tableConfig } from './fixtures.ts';
import { askAlone } from './load.ts';
import { against, table, timed, withPeakMemory } from './measure.ts';
import { startMeasured } from './runtime.ts';

/** Each is drawn anew. A table has its wide form for any of these numbers of columns. */
const LOOKS = THEME_NAMES.flatMap((theme) =>
  [3, 4, 5, 6, 7, 8, 9, 10].map((count) => `theme=${theme}&columns=${count}`),
);
const SERVICES = {
  status: { days: 30, services: [{ source: 'blackbox', match: '{instance=~"site-."}' }] },
  cards: [{ id: 'table', layout: 'table', items: ['status'] }],
};
const members = (count: number): string =>
  `last_over_time(table_member{of=~"${[10, 48, 10_000].filter((most) => most <= count).join('|')}"}[1h])`;
const CASES = [
  { name: '10 machines, 8 columns', config: tableConfig(members(10), 8), kilobytes: 10 },
  { name: '10 services over 30 days', config: SERVICES, kilobytes: 10 },
  { name: '48 rows, 8 columns', config: tableConfig(members(48), 8), queries: 8, drawMs: 20 },
  { name: 'The 48 largest of 10,000 members', config: tableConfig(members(10_000), 1), queries: 1 },
];

export async function tables(): Promise<void> {
  const to = Math.floor(Date.now() / 1000);
  const history = Array.from({ length: 10_000 }, (_, index) => ({
    series: `table_member{pod="pod-${index}",of="${[10, 48, 10_000].find((most) => index < most)}"}`,
    ...{ from: to, to, step: 1, value: () => (index * 7919) % 10_007 },
  }));
  const prometheus = await startPrometheus({ history: [...history, ...serviceHistory()] });
  const row = table(
    'Tables',
    'Table',
    'Queries',
    'The first ten drawings, ms each',
    'Drawn anew, ms',
    'KB, gzipped',
    'Peak MiB',
  );
  const figure = (value: number, most: number | undefined, digits = 1): string =>
    most === undefined ? value.toFixed(digits) : against(value, { most }, digits);
  for (const { name, config, queries, drawMs, kilobytes } of CASES) {
    const gateway = await startMeasured(writeConfig(config), { PROMETHEUS_URL: prometheus.url });
    const url = `${gateway.url}/cards/table`;
    // The start asks Prometheus whether it is there.
    await sleep(500);
    const before = await prometheus.queriesSeen();
    const [{ svg, asked, times }, peak] = await withPeakMemory(gateway, async () => {
      const svg = await fetchBody(url);
      const asked = (await prometheus.queriesSeen()) - before;
      const times = [];
      for (const look of LOOKS) times.push((await timed(() => askAlone(`${url}?${look}`)))[1]);
      return { svg, asked, times };
    });
    await gateway.stop();
    const size = gzipSync(svg).length / 1000;
    row(
      name,
      figure(asked, queries, 0),
      median(times.slice(0, 10)),
      figure(median(times), drawMs),
      figure(size, kilobytes),
      figure(peak, 56),
    );
  }
  await prometheus.stop();
}
