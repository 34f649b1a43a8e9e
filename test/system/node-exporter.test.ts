import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test } from 'vitest';
import { freePort, launch, scratchFolder, waitFor } from '../../scripts/lib/processes.ts';
import { scrapeJob, startPrometheus } from '../../scripts/lib/prometheus.ts';
import { startPromshield } from '../../scripts/lib/promshield.ts';
import { sum } from '../../src/lib/numbers.ts';
import { promshield } from '../support/command.ts';
import { program } from '../support/servers.ts';

const proc = (file) => readFileSync(`/proc/${file}`, 'utf8');

function cpuTicks() {
  const ticks = proc('stat').split(/\s+/, 9).slice(1).map(Number);
  return { all: sum(ticks), idle: ticks[3] + ticks[4] };
}

function memoryInUse() {
  const size = (name) => Number(new RegExp(`^${name}: +(\\d+)`, 'm').exec(proc('meminfo'))[1]);
  return 100 * (1 - size('MemAvailable') / size('MemTotal'));
}

let file;
let served;
let measured;
beforeAll(async () => {
  const port = await freePort();
  const exporter = program('prometheus-node-exporter', 'node_exporter');
  await launch(exporter, [`--web.listen-address=127.0.0.1:${port}`], {}, `http://127.0.0.1:${port}/`);
  const { url } = await startPrometheus({ scrapeConfigs: [scrapeJob('node', port), scrapeJob('again', port)] });
  await waitFor('a scrape', async () =>
    (await (await fetch(`${url}/api/v1/query?query=node_load1`)).text()).includes('value'),
  );
  // The badge covers the time since the first scrape, so the ticks are counted over the same time.
  const before = cpuTicks();
  await sleep(20_000);

  file = join(scratchFolder(), 'config.yaml');
  await promshield(['init', '--prometheus', url, '--config', file]);
  const gateway = await startPromshield(file, {});
  served = {};
  for (const name of ['cpu', 'memory', 'uptime', `disk/${hostname()}`]) {
    served[name.split('/')[0]] = (await (await fetch(`${gateway.url}/badges/${name}?format=json`)).json()).result;
  }
  const after = cpuTicks();
  measured = {
    cpu: 100 * (1 - (after.idle - before.idle) / (after.all - before.all)),
    memory: memoryInUse(),
    uptime: Number.parseFloat(proc('uptime')),
    disk: Number(/(\d+)%/.exec(execFileSync('df', ['-P', '/'], { encoding: 'utf8' }))[1]),
  };
});

// The margins allow for the two seconds between scrapes, and for df rounding up.
test.each([
  ['cpu', 12],
  ['memory', 3],
  ['disk', 1.1],
  ['uptime', 5],
])('after init, %s agrees with /proc and df to within %d', (name, margin) => {
  expect(Math.abs(served[name] - measured[name]), `${served[name]} and ${measured[name]}`).toBeLessThan(margin);
});

test('the file passes check --strict --live', async () => {
  const result = await promshield(['check', '--strict', '--live', '--config', file]);
  expect(result).toEqual({ code: 0, output: expect.stringContaining('0 errors, 0 warnings') });
});
