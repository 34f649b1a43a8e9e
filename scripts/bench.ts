import { cpus } from 'node:os';
import { benchHistory } from './bench/fixtures.ts';
import { floods, soak } from './bench/floods.ts';

import { RUNTIME } from './bench/runtime.ts';
import { scale, start } from './bench/sizes.ts';
import { speed } from './bench/speed.ts';
import { status } from './bench/status.ts';
import { year } from './bench/year.ts';
import { startPrometheus } from './lib/prometheus.ts';

const PARTS = { speed, floods, status, year, start, scale, soak };
const named = process.argv.slice(2).filter((argument) => argument !== '--image');
const wanted = named.length > 0 ? named : Object.keys(PARTS);
if (!wanted.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`usage: npm run bench -- [--image] [${Object.keys(PARTS).join('] [')}]`);
  process.exit(2);
}
process.on('SIGINT', () => process.exit(130));

console.log(`${cpus().length} cores of ${cpus()[0]?.model}, ${RUNTIME}, 64 connections on loopback from autocannon`);
for (const name of wanted) {
  // A new one for each part, because the backfilled series age.
  const prometheus = await startPrometheus({ history: benchHistory() });
  await PARTS[name as keyof typeof PARTS](prometheus);
  await prometheus.stop();
}
