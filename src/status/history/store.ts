import { BoundedQueue } from '../../lib/bounded-queue.ts';
import { QUEUES } from '../../limits.ts';
import type { ServiceSet } from '../config.ts';
import { History } from './history.ts';
import type { RunQuery } from './probes.ts';

/** The histories read from one backend. It outlives a reload, which keeps those of the service sets that stay the same. */
export class HistoryStore {
  /** Apart from the query cache's queue, so that history delays no badge. */
  private readonly queue = new BoundedQueue('queries for status history', QUEUES.historyQueries);
  private histories = new Map<string, History>();

  constructor(
    private readonly run: RunQuery,
    private readonly now: () => number,
  ) {}

  /** A history for each set, which keeps `retention` milliseconds. Those of other sets are closed and dropped. */
  historiesFor(sets: readonly ServiceSet[], retention: number): History[] {
    const queued: RunQuery = (promql, ask) => this.queue.run(() => this.run(promql, ask));
    const earlier = this.histories;
    this.histories = new Map();
    const histories = sets.map((set) => {
      const key = JSON.stringify(set);
      const history = this.histories.get(key) ?? earlier.get(key) ?? new History(set, queued, this.now);
      history.retention = retention;
      this.histories.set(key, history);
      return history;
    });
    for (const [key, history] of earlier) if (!this.histories.has(key)) history.close();
    return histories;
  }

  clear(): void {
    this.historiesFor([], 0);
  }
}
