// What a recipe can find out about the Prometheus that `init` is pointed at.
import { BoundedQueue } from '../lib/bounded-queue.ts';
import { AppError } from '../lib/errors.ts';
import type { PrometheusClient } from '../prometheus/client.ts';
import type { Sample } from '../prometheus/series.ts';

const QUERIES_AT_ONCE = 6;

export interface Lab {
  /** Runs an instant query. The same query is sent only once, however many recipes ask. */
  query(promql: string): Promise<Sample[]>;
  /** Whether the query gives any series. */
  has(promql: string): Promise<boolean>;
}

export function labOf(client: PrometheusClient): Lab {
  const results = new Map<string, Promise<Sample[]>>();
  const queue = new BoundedQueue('queries', { running: QUERIES_AT_ONCE, waiting: Infinity });
  let outage: AppError | undefined;

  // Once Prometheus has gone away, the waiting queries fail at once, and do not each wait for their own timeout.
  async function send(promql: string): Promise<Sample[]> {
    if (outage) throw outage;
    try {
      return (await client.instant(promql)).samples;
    } catch (error) {
      if (error instanceof AppError && error.code !== 'query_error') outage = error;
      throw error;
    }
  }
  function query(promql: string): Promise<Sample[]> {
    const result = results.get(promql) ?? queue.run(() => send(promql));
    results.set(promql, result);
    return result;
  }
  return { query, has: async (promql) => (await query(`count(${promql})`)).length > 0 };
}

/** `labels`, with `cluster` in front where the metric comes from several clusters. */
export async function withCluster(lab: Lab, metric: string, ...labels: string[]): Promise<string> {
  const clusters = await lab.query(`count by (cluster) (${metric})`);
  return (clusters.length > 1 ? ['cluster', ...labels] : labels).join(', ');
}

/** The labels that name an object. Prometheus renames a label to `exported_…` where the scrape job sets it too. */
export async function objectLabels(lab: Lab, metric: string, ...labels: string[]): Promise<string> {
  const renamed = await Promise.all(labels.map((label) => lab.has(`${metric}{exported_${label}!=""}`)));
  return withCluster(lab, metric, ...labels.map((label, index) => (renamed[index] ? `exported_${label}` : label)));
}
