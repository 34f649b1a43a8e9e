import { BoundedQueue } from '../../lib/bounded-queue.ts';
import type { ServiceBlock } from '../block.ts';
import { BlockHistory, type HistoryRules } from './history.ts';
import type { RunQuery } from './pieces.ts';

const CONCURRENT_QUERIES = 2;

/** The histories read from one backend. It outlives a reload, which keeps those of the blocks that stay the same. */
export class HistoryStore {
  /** Apart from the query cache's queue, so that history delays no badge. Each block waits with one query at most. */
  private readonly queue = new BoundedQueue('queries for status history', CONCURRENT_QUERIES, Infinity);
  private histories = new Map<string, BlockHistory>();

  constructor(
    private readonly run: RunQuery,
    private readonly now: () => number,
  ) {}

  /** A history for each block. Those of other blocks are dropped. */
  historiesFor(blocks: readonly ServiceBlock[], rules: HistoryRules): BlockHistory[] {
    const queued: RunQuery = (promql, ask) => this.queue.run(() => this.run(promql, ask));
    const earlier = this.histories;
    this.histories = new Map();
    return blocks.map((block) => {
      const key = JSON.stringify(block);
      const history = this.histories.get(key) ?? earlier.get(key) ?? new BlockHistory(block, queued, this.now, rules);
      history.rules = rules;
      this.histories.set(key, history);
      return history;
    });
  }
}
