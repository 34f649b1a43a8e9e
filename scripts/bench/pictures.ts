// What a graph that sums up its whole window costs: the reader, promshield and Prometheus.
import { gzipSync } from 'node:zlib';
import { stringify } from 'yaml';
import { median, sum } from '../../src/lib/numbers.ts';
import { type History, type Prometheus, startPrometheus } from '../lib/prometheus.ts';
import { type Promshield, writeConfig } from '../lib/promshield.ts';
import { fetchBody } from './fixtures.ts';
import { labHistory } from './lab.ts';
import { askAlone } from './load.ts';
import { against, table, timed, withPeakMemory } from './measure.ts';
import { initReadme, type SentQuery, startRecorder } from './readme.ts';
import { BASELINE_BIN, RUNTIME, startMeasured } from './runtime.ts';

const DAY = 86_400;
const SERIES_COUNTS = [1, 25, 100, 200];
const BUILDS = [RUNTIME.bin, ...(BASELINE_BIN ? [BASELINE_BIN] : [])];
/** How often steady viewing reads a graph again. A baseline from before pictures were summed up does so every 5 minutes. */
const READS_AN_HOUR = { day: 12, month: 1, baseline: 12 };

function noisyHistory(): History[] {
  const now = Math.floor(Date.now() / 1000);
  return Array.from({ length: Math.max(...SERIES_COUNTS) }, (_, index) => ({
    series: `bench_power{node="node-${index}",of="${SERIES_COUNTS.find((count) => index < count)}"}`,
    from: now - 31 * DAY,
    to: now + 3600,
    step: 280,
    value: (time) =>
      Math.round(1000 * (100 + index + 30 * Math.sin(time / 13_751 + index) + 20 * Math.sin(time))) / 1000,
  }));
}

function startWith(bin: string, config: string, prometheusUrl: string): Promise<Promshield> {
  return startMeasured(config, { PROMETHEUS_URL: prometheusUrl }, { ...RUNTIME, bin });
}

function monthOf(query: string): string {
  return writeConfig(stringify({ graphs: [{ id: 'month', query, last: '30d', width: 830, fill: true, unit: 'W' }] }));
}

async function medianTime(rounds: number, work: (round: number) => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  while (times.length < rounds) times.push((await timed(() => work(times.length)))[1]);
  return median(times);
}

async function sizes(prometheus: Prometheus): Promise<void> {
  const row = table(
    'A graph of 30 days',
    'Series',
    'Read every',
    'First view, ms',
    'Drawn anew, ms',
    'KB, gzipped',
    'Peak MiB',
  );
  for (const bin of BUILDS) {
    for (const count of SERIES_COUNTS) {
      const query = `bench_power{of=~"${SERIES_COUNTS.filter((one) => one <= count).join('|')}"}`;
      const gateway = await startWith(bin, monthOf(query), prometheus.url);
      const url = `${gateway.url}/graphs/month`;
      const [{ svg, firstMs, drawMs }, peak] = await withPeakMemory(gateway, async () => {
        // An image gives up after three seconds, and the next request finds its result.
        const [svg, firstMs] = await timed(() => fetchBody(url).catch(() => fetchBody(url)));
        return { svg, firstMs, drawMs: await medianTime(15, (round) => fetchBody(`${url}?ymin=-${round + 1}`)) };
      });
      await gateway.stop();
      const isOwn = bin === RUNTIME.bin;
      const figure = (value: number, most: number): string =>
        isOwn && most < Infinity ? against(value, { most }) : value.toFixed(1);
      row(
        isOwn ? count : `${count}, baseline`,
        isOwn ? (/read every (\w+)/.exec(svg)?.[1] ?? '5m') : '',
        firstMs,
        figure(drawMs, count === 1 ? 10 : Infinity),
        figure(gzipSync(svg).length / 1000, count === 1 ? 12 : Infinity),
        figure(peak, 56),
      );
    }
  }
}

/** The milliseconds that Prometheus needs for the queries which these images send, each as the median of nine. */
async function queryTime(bin: string, config: string, paths: string[], prometheus: Prometheus): Promise<number> {
  const recorder = await startRecorder(prometheus);
  const gateway = await startWith(bin, config, recorder.url);
  for (const path of paths) await fetchBody(gateway.url + path);
  await gateway.stop();
  recorder.stop();
  const times: number[] = [];
  const ask = ({ path, form }: SentQuery): Promise<unknown> => askAlone(prometheus.url + path, form);
  for (const query of recorder.sent) times.push(await medianTime(9, () => ask(query)));
  return sum(times);
}

async function cost(prometheus: Prometheus): Promise<void> {
  const row = table(
    "Prometheus's time for an hour of steady viewing",
    'Build',
    "`init`'s three graphs, ms a read",
    'A CPU graph of 30 days, ms a read',
    'ms an hour',
    'Times the baseline',
  );
  const cpu = '1 - sum(rate(node_cpu_seconds_total{mode="idle"}[5m])) / sum(rate(node_cpu_seconds_total[5m]))';
  let baselineMs: number | undefined;
  for (const bin of BUILDS.toReversed()) {
    const { configFile, images } = await initReadme(bin, prometheus);
    const dayMs = await queryTime(
      bin,
      configFile,
      images.filter((path) => path.startsWith('/graphs/')),
      prometheus,
    );
    const monthMs = await queryTime(bin, monthOf(cpu), ['/graphs/month'], prometheus);
    const isOwn = bin === RUNTIME.bin;
    const hourMs = isOwn
      ? READS_AN_HOUR.day * dayMs + READS_AN_HOUR.month * monthMs
      : READS_AN_HOUR.baseline * (dayMs + monthMs);
    row(
      isOwn ? 'This' : 'Baseline',
      dayMs,
      monthMs,
      hourMs,
      baselineMs ? against(hourMs / baselineMs, { most: 3 }) : '',
    );
    baselineMs = hourMs;
  }
}

export async function pictures(): Promise<void> {
  const prometheus = await startPrometheus({ history: [...noisyHistory(), ...labHistory(30)] });
  await sizes(prometheus);
  await cost(prometheus);
  await prometheus.stop();
}
