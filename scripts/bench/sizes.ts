import { median } from '../../src/lib/numbers.ts';
import { run } from '../lib/processes.ts';
import type { Prometheus } from '../lib/prometheus.ts';
import { BIN, EXAMPLE_CONFIG, writeConfig } from '../lib/promshield.ts';
import { onServerCore } from './cores.ts';
import { benchYaml, startWarm } from './fixtures.ts';
import { anonymousMemory, table, timed, withPeakMemory } from './measure.ts';
import { RUNTIME } from './runtime.ts';

const ENV = {
  PATH: process.env.PATH,
  SERVER_HOST: '127.0.0.1',
  SERVER_PORT: '0',
  HEALTH_HOST: '127.0.0.1',
  HEALTH_PORT: '0',
};

/** Milliseconds until both listeners are up, or the config is refused, and the peak memory until then. */
async function load(configFile: string, prometheus: Prometheus): Promise<[milliseconds: number, peak: number]> {
  const started = performance.now();
  const server = run(...onServerCore(RUNTIME.node, [...RUNTIME.flags, BIN, '--config', configFile]), {
    env: { ...ENV, ...RUNTIME.variables, PROMETHEUS_URL: prometheus.url },
  });
  const listening = new Promise((resolve) =>
    server.child.stdout?.on('data', (text) => String(text).includes('listening') && resolve(text)),
  );
  const [, peak] = await withPeakMemory(server, () => Promise.race([listening, server.exited]));
  const milliseconds = performance.now() - started;
  await server.stop();
  return [milliseconds, peak];
}

async function medianOf(times: number, measure: () => Promise<number>): Promise<number> {
  const values: number[] = [];
  while (values.length < times) values.push(await measure());
  return median(values);
}

export async function start(prometheus: Prometheus): Promise<void> {
  const row = table('Cold work: medians of 15', 'What', 'ms', 'Times `node -e 0`');
  const idle = await medianOf(
    15,
    async () => (await timed(() => run(...onServerCore(RUNTIME.node, ['-e', '0']), { env: ENV }).exited))[1],
  );
  const ready = await medianOf(15, async () => (await load(EXAMPLE_CONFIG, prometheus))[0]);
  row('`node -e 0`', idle, '');
  row('Ready on the example config', ready, (ready / idle).toFixed(1));
}

export async function scale(prometheus: Prometheus): Promise<void> {
  const row = table('Config size', 'Entries', 'Load ms', 'Peak MiB while loading', 'MiB with all served');
  const asYaml = (count: number): string => writeConfig(benchYaml(count));
  for (const count of [1000, 10_000]) {
    const [milliseconds, peak] = await load(asYaml(count), prometheus);
    const gateway = await startWarm(prometheus, count);
    row(count, milliseconds, peak, anonymousMemory(gateway));
    await gateway.stop();
  }
  row('10,001: refused', ...(await load(asYaml(10_001), prometheus)), '');
}
