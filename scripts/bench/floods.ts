import { setTimeout as sleep } from 'node:timers/promises';
import type { Prometheus } from '../lib/prometheus.ts';
import { writeConfig } from '../lib/promshield.ts';
import { benchYaml, FAMILY_SIZE, startWarm } from './fixtures.ts';
import { flood, type NextRequest } from './load.ts';
import { against, table, withPeakMemory } from './measure.ts';

const SECONDS = 10;
const SOAK_PERIODS = 3;
const SOAK_PERIOD_SECONDS = 30;
const RELOAD_SECONDS = 10;
const BY_ADDRESS = { RATELIMIT_ENABLE: 'true', RATELIMIT_BY_REAL_IP: 'true', RATELIMIT_REQUEST_LIMIT: '1000' };

function address(count: number): string {
  return count % 2 === 0
    ? `11.${(count >> 16) & 255}.${(count >> 8) & 255}.${count & 255}`
    : `2001:db8:${(count >> 16).toString(16)}:${(count & 0xffff).toString(16)}::1`;
}

const distinctUrl: NextRequest = (count) => ({
  path: [`/badges/plain?label=${count}`, `/plain?v=${count}`, `/badges/missing${count}`, `/badges/family/${count}`][
    count % 4
  ] as string,
});
const everyEntry: NextRequest = (count) => ({
  path: count % 2 === 0 ? `/badges/entry${(count / 2) % 296}` : `/badges/family/pod-${((count - 1) / 2) % FAMILY_SIZE}`,
});

interface Flood {
  name: string;
  next: NextRequest;
  /** The target, in MiB. */
  most?: number;
  variables?: Record<string, string>;
  config?: object;
}

export const FLOODS: Flood[] = [
  { name: 'Every entry and member in turn', next: everyEntry },
  { name: 'Distinct URLs', next: distinctUrl },
  {
    name: 'Distinct client addresses',
    variables: BY_ADDRESS,
    next: (count) => ({ path: '/badges/plain', headers: { 'x-real-ip': address(count) } }),
  },
  { name: 'Distinct gallery pages', next: (count) => ({ path: `/?page=${count}` }) },
  { name: 'Distinct windows, 100 series', next: (count) => ({ path: `/graphs/hundred?last=${60_000 + count}s` }) },
  {
    name: 'Distinct windows as JSON, 110,000 points',
    next: (count) => ({ path: `/graphs/hundred?format=json&step=1m&last=${60_000 + count}s` }),
  },
  {
    name: 'PNG, 2048 px square, 100 series',
    most: 56,
    next: (count) => ({ path: `/graphs/hundred?last=1d&format=png&width=2048&height=2048&ymax=${100 + count}` }),
  },
  {
    name: 'PNG, a card of 48 tiles',
    most: 56,
    config: { cards: [{ id: 'full', items: ['family'] }] },
    next: (count) => ({ path: `/cards/full.png?columns=${1 + (count % 12)}&theme=unknown-${count}` }),
  },
];

export async function floods(prometheus: Prometheus): Promise<void> {
  const row = table(`Floods of ${SECONDS} s, 300 entries`, 'Flood', 'Requests', 'Queries', 'Peak MiB');
  for (const { name, next, most = 48, variables, config } of FLOODS) {
    const gateway = await startWarm(prometheus, 300, variables, config);
    const before = await prometheus.queriesSeen();
    const [{ requests }, peak] = await withPeakMemory(gateway, () => flood(gateway.url, SECONDS, next));
    row(name, requests, (await prometheus.queriesSeen()) - before, against(peak, { most }));
    await gateway.stop();
  }
}

export async function soak(prometheus: Prometheus): Promise<void> {
  const row = table(
    `Soak: all entries, graphs and distinct URLs, with a changed config every ${RELOAD_SECONDS} s`,
    'Up to second',
    'Requests',
    'Failed',
    'Peak MiB',
  );
  const gateway = await startWarm(prometheus);
  const next: NextRequest = (count) =>
    count % 50 === 0 ? { path: count % 100 ? '/graphs/five' : `/badges/plain?label=${count}` } : everyEntry(count);
  for (let period = 1; period <= SOAK_PERIODS; period++) {
    const reloading = async (): Promise<void> => {
      for (let step = 0; step < SOAK_PERIOD_SECONDS / RELOAD_SECONDS; step++) {
        writeConfig(benchYaml(300, { cache: { maxAge: 10 * period + step } }), gateway.configFile);
        await sleep(RELOAD_SECONDS * 1000);
      }
    };
    const [[{ requests, failed }], peak] = await withPeakMemory(gateway, () =>
      Promise.all([flood(gateway.url, SOAK_PERIOD_SECONDS, next), reloading()]),
    );
    row(period * SOAK_PERIOD_SECONDS, requests, against(failed, { most: 0 }, 0), against(peak, { most: 48 }));
  }
  console.log(`\nReloads: ${gateway.output().split('config reloaded').length - 1}`);
  await gateway.stop();
}
