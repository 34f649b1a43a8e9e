import { fileURLToPath } from 'node:url';
import { median } from '../../src/lib/numbers.ts';
import { freePort, LOOPBACK, launch, type Running } from '../lib/processes.ts';
import type { Promshield } from '../lib/promshield.ts';
import { onServerCore } from './cores.ts';
import { flood, type Load, type NextRequest } from './load.ts';
import { processorTime } from './measure.ts';
import { RUNTIME, type Runtime } from './runtime.ts';

export const ROUNDS = 11;
export const ROUND_SECONDS = 1;
const ADDED_BY_NODE = ['date', 'connection', 'keep-alive'];
const BARE_SERVER = fileURLToPath(new URL('bare-server.js', import.meta.url));

export interface Round extends Load {
  /** The server's processor time for a request, in microseconds. The generator's own speed does not enter into it. */
  cost: number;
}

export interface Comparison {
  own: Round[];
  bare: Round[];
  ratio: number;
}

async function startBare(like: string, { node }: Runtime): Promise<Running & { url: string }> {
  const response = await fetch(like);
  const headers = [...response.headers].filter(([name]) => !ADDED_BY_NODE.includes(name)).flat();
  const port = await freePort();
  const { pathname, search } = new URL(like);
  const url = `http://${LOOPBACK}:${port}${pathname}${search}`;
  const recording = JSON.stringify({ port, headers, body: await response.text() });
  return { ...(await launch(...onServerCore(node, [BARE_SERVER, recording]), {}, url)), url };
}

async function round(server: Running, url: string, next?: NextRequest): Promise<Round> {
  const before = processorTime(server);
  const load = await flood(url, ROUND_SECONDS, next);
  if (load.failed > 0) throw new Error(`${load.failed} requests for ${url} failed`);
  return { ...load, cost: (processorTime(server) - before) / load.requests };
}

/** Alternates between the gateway and a bare server that sends the same answer, so that both meet the same noise. */
export async function compareWithBare(
  gateway: Promshield,
  path: string,
  { next, runtime = RUNTIME }: { next?: NextRequest; runtime?: Runtime } = {},
): Promise<Comparison> {
  const url = gateway.url + path;
  const bareServer = await startBare(url, runtime);
  await flood(url, 3, next);
  await flood(bareServer.url, 1, next);
  const own: Round[] = [];
  const bare: Round[] = [];
  while (own.length < ROUNDS) {
    own.push(await round(gateway, url, next));
    bare.push(await round(bareServer, bareServer.url, next));
  }
  await bareServer.stop();
  return { own, bare, ratio: median(own.map(({ perSecond }, index) => perSecond / (bare[index] as Round).perSecond)) };
}

export function middle<Figures extends Load>(loads: Figures[], figure: keyof Figures): number {
  return median(loads.map((load) => Number(load[figure])));
}
