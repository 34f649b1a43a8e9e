// What a reader waits for: all the images of a README, asked for at once.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../../src/lib/numbers.ts';
import { LOOPBACK, run, scratchFolder } from '../lib/processes.ts';
import { type Prometheus, startPrometheus } from '../lib/prometheus.ts';
import { labHistory } from './lab.ts';
import { askAlone } from './load.ts';
import { against, table, timed } from './measure.ts';
import { BASELINE_BIN, RUNTIME, startMeasured } from './runtime.ts';

const ROUNDS = 9;
/** A reader does not come in the very moment that the port opens. */
const AFTER_START = 500;
/** Just over the default `ttl`. Graphs are kept for longer, so they are still cached then. */
const UNTIL_EXPIRED = 5200;
const VIEWS = ['After a start', 'After the cache has expired'];

interface Readme {
  bin: string;
  configFile: string;
  images: string[];
}

export interface SentQuery {
  path: string;
  form: string;
}

/** The config that this build's `init` writes, and the paths of the images that it prints. */
export async function initReadme(bin: string, prometheus: Prometheus): Promise<Readme> {
  const configFile = join(scratchFolder(), 'config.yaml');
  const init = run(process.execPath, [bin, 'init', '--config', configFile, '--prometheus', prometheus.url], {
    env: { PATH: process.env.PATH },
  });
  if ((await init.exited) !== 0) throw new Error(`init failed: ${init.output()}`);
  const images = [...init.output().matchAll(/!\[[^\]]*\]\(http:\/\/localhost:\d+(\S+?)\)/g)];
  return { bin, configFile, images: images.map(([, path]) => path as string) };
}

/** A proxy to Prometheus that notes the queries which pass through it. */
export async function startRecorder(prometheus: Prometheus): Promise<{ url: string; sent: SentQuery[]; stop(): void }> {
  const sent: SentQuery[] = [];
  const server = createServer(async (request, response) => {
    const query = { path: request.url as string, form: await text(request) };
    sent.push(query);
    const { status, body } = await askAlone(prometheus.url + query.path, query.form);
    response.writeHead(status).end(body);
  });
  await once(server.listen(0, LOOPBACK), 'listening');
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  return { url, sent, stop: () => server.close().closeAllConnections() };
}

async function openReadme(url: string, images: string[]): Promise<void> {
  const answers = await Promise.all(images.map((path) => askAlone(url + path)));
  // An image says 200 whatever happened, but only a good answer has an ETag.
  const failed = images.filter((_, index) => !answers[index]?.headers.etag);
  if (failed.length > 0) throw new Error(`these images failed: ${failed.join(', ')}`);
}

/** Starts a gateway, and gives what `view` makes of each of the two views. */
async function viewTwice<Result>(
  { bin, configFile, images }: Readme,
  prometheusUrl: string,
  view: (open: () => Promise<void>, index: number) => Promise<Result>,
): Promise<Result[]> {
  const gateway = await startMeasured(configFile, { PROMETHEUS_URL: prometheusUrl }, { ...RUNTIME, bin });
  const results: Result[] = [];
  for (const [index, wait] of [AFTER_START, UNTIL_EXPIRED].entries()) {
    await sleep(wait);
    results.push(await view(() => openReadme(gateway.url, images), index));
  }
  await gateway.stop();
  return results;
}

async function queriesOfViews(readme: Readme, prometheus: Prometheus): Promise<SentQuery[][]> {
  const recorder = await startRecorder(prometheus);
  const queries = await viewTwice(readme, recorder.url, async (open) => {
    recorder.sent.length = 0;
    await open();
    return [...recorder.sent];
  });
  recorder.stop();
  return queries;
}

export async function readme(): Promise<void> {
  const prometheus = await startPrometheus({ history: labHistory(1) });
  const row = table(
    `Opening a README, each image on a new connection: medians of ${ROUNDS}`,
    'View',
    'Images',
    'Queries',
    'ms',
    'Prometheus itself, ms',
    'Times that',
  );
  for (const bin of [RUNTIME.bin, ...(BASELINE_BIN ? [BASELINE_BIN] : [])]) {
    const own = await initReadme(bin, prometheus);
    const queries = await queriesOfViews(own, prometheus);
    const rounds: { viewMs: number; directMs: number }[][] = [];
    while (rounds.length < ROUNDS) {
      const round = await viewTwice(own, prometheus.url, async (open, index) => {
        const [, viewMs] = await timed(open);
        await sleep(100);
        const ask = ({ path, form }: SentQuery): Promise<unknown> => askAlone(prometheus.url + path, form);
        const [, directMs] = await timed(() => Promise.all((queries[index] as SentQuery[]).map(ask)));
        return { viewMs, directMs };
      });
      rounds.push(round);
    }
    for (const [index, view] of VIEWS.entries()) {
      const times = rounds.flatMap((round) => round[index] ?? []);
      const ratio = median(times.map(({ viewMs, directMs }) => viewMs / directMs));
      row(
        bin === RUNTIME.bin ? view : `${view}, baseline`,
        own.images.length,
        queries[index]?.length ?? 0,
        median(times.map(({ viewMs }) => viewMs)),
        median(times.map(({ directMs }) => directMs)),
        bin === RUNTIME.bin ? against(ratio, { most: 2 }) : ratio.toFixed(1),
      );
    }
  }
  await prometheus.stop();
}
