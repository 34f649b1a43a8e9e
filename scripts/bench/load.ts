import autocannon from 'autocannon';

const CONNECTIONS = 64;

export interface Load {
  requests: number;
  perSecond: number;
  p99: number;
  /** Answers other than 2xx, and broken connections. */
  failed: number;
}

export type NextRequest = (count: number) => { path: string; headers?: Record<string, string> };

/** Requests as fast as they are answered: all the same, unless `next` makes each. */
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
