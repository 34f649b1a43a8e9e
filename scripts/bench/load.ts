import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { type IncomingHttpHeaders, type IncomingMessage, request } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import autocannon from 'autocannon';
import { onPath } from '../lib/get-prometheus.ts';
import { run, scratchFolder } from '../lib/processes.ts';

export const CONNECTIONS = 64;
const WRK = onPath('wrk');
/** autocannon needs about as much processor time for a request as the servers do, so it flatters the slower one. */
export const GENERATOR = WRK ? 'wrk' : 'autocannon';
/** wrk starts over after this many. It is far more than any cache of the server holds. */
const MAX_PREPARED = 300_000;
const PREPARED_PER_SECOND = 100_000;
const PIPELINED = 5000;
const PIPELINING_CONNECTIONS = 20;
/** Without a pause, connections that are closed at once would use up the machine's ports. */
const REOPEN_DELAY = 100;

export interface Load {
  requests: number;
  perSecond: number;
  p99: number;
  /** Error statuses, and broken connections. */
  failed: number;
}

export type NextRequest = (count: number) => { path: string; headers?: Record<string, string> };

function writeRequests(host: string, seconds: number, next: NextRequest): string {
  const records = Array.from({ length: Math.min(seconds * PREPARED_PER_SECOND, MAX_PREPARED) }, (_, count) => {
    const { path, headers } = next(count);
    const lines = Object.entries({ host, ...headers }).map(([name, value]) => `${name}: ${value}\r\n`);
    const request = `GET ${path} HTTP/1.1\r\n${lines.join('')}\r\n`;
    return `${Buffer.byteLength(request)}\n${request}`;
  });
  const file = join(scratchFolder(), 'requests');
  writeFileSync(file, records.join(''));
  return file;
}

async function withWrk(program: string, url: string, seconds: number, next?: NextRequest): Promise<Load> {
  const script = fileURLToPath(new URL('wrk.lua', import.meta.url));
  const options = ['--threads=1', `--connections=${CONNECTIONS}`, `--duration=${seconds}s`, '--timeout=30s'];
  const requests = next ? ['--', writeRequests(new URL(url).host, seconds, next)] : [];
  const wrk = run(program, [...options, `--script=${script}`, url, ...requests]);
  if ((await wrk.exited) !== 0) throw new Error(`wrk failed: ${wrk.output()}`);
  return JSON.parse(wrk.output().trim().split('\n').at(-1) as string);
}

async function withAutocannon(url: string, seconds: number, next?: NextRequest): Promise<Load> {
  let count = 0;
  const requests = next && [{ setupRequest: (request: object) => ({ ...request, ...next(count++) }) }];
  const result = await autocannon({ url, connections: CONNECTIONS, duration: seconds, ...(requests && { requests }) });
  const { total } = result.requests;
  return {
    requests: total,
    perSecond: total / result.duration,
    p99: result.latency.p99,
    failed: result.non2xx + result.errors,
  };
}

/** Requests as fast as they are answered: all the same, unless `next` makes each. */
export function flood(url: string, seconds: number, next?: NextRequest): Promise<Load> {
  return WRK ? withWrk(WRK, url, seconds, next) : withAutocannon(url, seconds, next);
}

/** One request on a connection of its own, as an image proxy or a probe makes it. With a form, it is a POST. */
export async function askAlone(
  url: string,
  form?: string,
): Promise<{ status: number; headers: IncomingHttpHeaders; body: Buffer }> {
  const post = { method: 'POST', headers: { 'content-type': 'application/x-www-form-urlencoded' } };
  const sent = request(url, { agent: false, ...(form !== undefined && post) }).end(form);
  const [response] = (await once(sent, 'response')) as [IncomingMessage];
  return { status: response.statusCode as number, headers: response.headers, body: await buffer(response) };
}

/** Each of the connections sends 5,000 requests at once and reads nothing. One that is closed is opened again. */
export async function pipeline(url: string, seconds: number, next: NextRequest): Promise<Pick<Load, 'requests'>> {
  const { hostname, port } = new URL(url);
  const batch = Array.from({ length: PIPELINED }, (_, count) => `GET ${next(count).path} HTTP/1.1\r\nHost: x\r\n\r\n`);
  const bytes = Buffer.from(batch.join(''));
  const signal = AbortSignal.timeout(seconds * 1000);
  let requests = 0;
  async function keepSending(): Promise<void> {
    while (!signal.aborted) {
      const socket = connect(Number(port), hostname).on('error', () => {});
      socket.write(bytes);
      requests += PIPELINED;
      await Promise.race([new Promise((resolve) => socket.once('close', resolve)), sleep(1000)]);
      socket.destroy();
      await sleep(REOPEN_DELAY);
    }
  }
  await Promise.all(Array.from({ length: PIPELINING_CONNECTIONS }, keepSending));
  return { requests };
}
