import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import autocannon from 'autocannon';

const CONNECTIONS = 64;
const MILLISECONDS_IN: Record<string, number> = { us: 0.001, ms: 1, s: 1000 };
/** wrk is quicker than autocannon, so it is the harder test, but it has to be installed. */
const usesWrk = process.argv.includes('--wrk');

export const GENERATOR = usesWrk ? 'wrk' : 'autocannon';

export interface Load {
  requests: number;
  perSecond: number;
  p99: number;
  /** Answers other than 2xx, and broken connections. */
  failed: number;
}

export type NextRequest = (count: number) => { path: string; headers?: Record<string, string> };

/** Requests that differ from one to the next. */
export async function flood(url: string, seconds: number, next?: NextRequest): Promise<Load> {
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

/** The same request, as fast as it is answered. */
export async function hammer(url: string, seconds: number): Promise<Load> {
  if (!usesWrk) return flood(url, seconds);
  const { stdout } = await promisify(execFile)('wrk', ['-t1', `-c${CONNECTIONS}`, `-d${seconds}s`, '--latency', url]);
  const figure = (pattern: RegExp): number => Number(pattern.exec(stdout)?.[1] ?? 0);
  return {
    requests: figure(/(\d+) requests in/),
    perSecond: figure(/Requests\/sec:\s+([\d.]+)/),
    p99: figure(/99%\s+([\d.]+)/) * (MILLISECONDS_IN[/99%\s+[\d.]+(\w+)/.exec(stdout)?.[1] ?? ''] ?? Number.NaN),
    failed: figure(/Non-2xx or 3xx responses: (\d+)/) + figure(/read (\d+)/) + figure(/timeout (\d+)/),
  };
}
