import { cpus } from 'node:os';
import { IS_PINNED, leaveServerCore } from './bench/cores.ts';
import { benchHistory } from './bench/fixtures.ts';
import { floods, soak } from './bench/floods.ts';
import { CONNECTIONS, GENERATOR } from './bench/load.ts';
import { pictures } from './bench/pictures.ts';
import { readme } from './bench/readme.ts';
import { reload } from './bench/reload.ts';
import { RUNTIME } from './bench/runtime.ts';
import { scale, start } from './bench/sizes.ts';
import { speed } from './bench/speed.ts';
import { status } from './bench/status.ts';
import { tables } from './bench/tables.ts';
import { year } from './bench/year.ts';
import { startPrometheus } from './lib/prometheus.ts';

const PARTS = { readme, floods, speed, pictures, tables, status, year, start, scale, reload, soak };
const named = process.argv.slice(2).filter((argument) => argument !== '--plain');
const wanted = named.length > 0 ? named : Object.keys(PARTS);
if (!wanted.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`usage: npm run bench -- [--plain] [${Object.keys(PARTS).join('] [')}]`);
  process.exit(2);
}
process.on('SIGINT', () => process.exit(130));

leaveServerCore();
console.log(`${cpus().length} cores of ${cpus()[0]?.model}, and ${RUNTIME.name}.`);
console.log(`The load is ${CONNECTIONS} connections from ${GENERATOR} over loopback.`);
console.log(IS_PINNED ? 'The server has one core to itself.' : 'The server shares its cores with the load.');
for (const name of wanted) {
  // A new one for each part, because the backfilled series age.
  const prometheus = await startPrometheus({ history: benchHistory() });
  await PARTS[name as keyof typeof PARTS](prometheus);
  await prometheus.stop();
}
