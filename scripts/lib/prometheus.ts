import { execFileSync } from 'node:child_process';
import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getPrometheus, type PrometheusTools } from './get-prometheus.ts';
import { freePort, LOOPBACK, launch, type Running, scratchFolder } from './processes.ts';

/** One series to backfill. Times are Unix seconds, `to` is included, and an undefined value is a gap. */
export interface History {
  series: string;
  from: number;
  to: number;
  step: number;
  value(time: number): number | undefined;
}

export interface PrometheusOptions {
  history?: readonly History[];
  scrapeConfigs?: object[];
  port?: number;
  flags?: string[];
  /** The programs to run, in place of those that `getPrometheus` finds. */
  tools?: PrometheusTools;
}

export interface Prometheus extends Running {
  url: string;
  /** On the same port and the same data, after it was stopped. */
  restart(): Promise<Prometheus>;
  /** How many queries it has answered since it started. */
  queriesSeen(): Promise<number>;
}

/** A line for each sample. OpenMetrics counts time in seconds, and Prometheus's text format in milliseconds. */
export function sampleLines({ series, from, to, step, value }: History, ticksPerSecond: 1 | 1000): string {
  let lines = '';
  for (let time = from; time <= to; time += step) {
    const sample = value(time);
    if (sample === undefined) continue;
    lines += `${series} ${String(sample).replace('Infinity', 'Inf')} ${time * ticksPerSecond}\n`;
  }
  return lines;
}

export function scrapeFile(scrapeConfigs: object[]): string {
  return JSON.stringify({ global: { scrape_interval: '2s' }, scrape_configs: scrapeConfigs });
}

function backfill(promtool: string, folder: string, history: readonly History[]): void {
  const file = join(folder, 'history.txt');
  for (const series of history) appendFileSync(file, sampleLines(series, 1));
  appendFileSync(file, '# EOF\n');
  // promtool reads the whole file again for each block, and its usual blocks are two hours long.
  execFileSync(
    promtool,
    ['tsdb', 'create-blocks-from', '--max-block-duration=9000h', 'openmetrics', file, join(folder, 'data')],
    { stdio: 'pipe' },
  );
  rmSync(file);
}

/** A real Prometheus on loopback, with its data in a scratch folder. */
export async function startPrometheus({
  history,
  scrapeConfigs = [],
  port,
  flags = [],
  tools,
}: PrometheusOptions = {}): Promise<Prometheus> {
  const { prometheus, promtool } = tools ?? (await getPrometheus());
  const folder = scratchFolder();
  if (history) backfill(promtool, folder, history);
  writeFileSync(join(folder, 'prometheus.yml'), scrapeFile(scrapeConfigs));
  const address = `${LOOPBACK}:${port ?? (await freePort())}`;
  const url = `http://${address}`;
  const args = [
    '--config.file=prometheus.yml',
    '--storage.tsdb.path=data',
    '--storage.tsdb.retention.time=10y',
    `--web.listen-address=${address}`,
    ...flags,
  ];

  async function queriesSeen(): Promise<number> {
    const counters = (await (await fetch(`${url}/metrics`)).text()).matchAll(
      /^prometheus_http_requests_total\{.*"\/api\/v1\/query.*\} (.+)$/gm,
    );
    return [...counters].reduce((total, [, count]) => total + Number(count), 0);
  }
  const start = async (): Promise<Prometheus> => ({
    ...(await launch(prometheus, args, { cwd: folder }, `${url}/-/ready`)),
    url,
    restart: start,
    queriesSeen,
  });
  return start();
}

export function scrapeJob(name: string, port: number, more: object = {}): object {
  return { job_name: name, static_configs: [{ targets: [`${LOOPBACK}:${port}`] }], ...more };
}
