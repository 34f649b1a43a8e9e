import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../../src/lib/numbers.ts';
import { waitFor } from '../lib/processes.ts';
import type { Prometheus } from '../lib/prometheus.ts';
import { writeConfig } from '../lib/promshield.ts';
import { benchYaml, startWarm } from './fixtures.ts';
import { flood } from './load.ts';
import { against, table, timed, withPeakMemory } from './measure.ts';

const RELOADS = 3;
const SECONDS = 12;

export async function reload(prometheus: Prometheus): Promise<void> {
  const row = table(
    `${RELOADS} reloads of a changed config, in ${SECONDS} s of requests for every entry in turn`,
    'Entries',
    'Reload ms',
    'Requests',
    'Failed',
    'p99 ms',
    'Peak MiB',
  );
  for (const count of [300, 1000]) {
    const gateway = await startWarm(prometheus, count);
    const reloadRepeatedly = async (): Promise<number[]> => {
      const durations: number[] = [];
      for (let done = 1; done <= RELOADS; done++) {
        await sleep(2000);
        writeConfig(benchYaml(count, { cache: { maxAge: done } }), gateway.configFile);
        gateway.child.kill('SIGHUP');
        const isDone = (): boolean => gateway.output().split('config reloaded').length > done;
        const [, milliseconds] = await timed(() => waitFor('the reload', isDone));
        durations.push(milliseconds);
      }
      return durations;
    };
    const load = (): ReturnType<typeof flood> =>
      flood(gateway.url, SECONDS, (request) => ({ path: `/badges/entry${request % (count - 4)}` }));
    const [[{ requests, failed, p99 }, durations], peak] = await withPeakMemory(gateway, () =>
      Promise.all([load(), reloadRepeatedly()]),
    );
    const memory = count === 300 ? against(peak, { most: 56 }) : peak.toFixed(1);
    row(count, median(durations), requests, against(failed, { most: 0 }, 0), p99, memory);
    await gateway.stop();
  }
}
