import { DAY, HOUR, MINUTE, SECOND } from '../lib/duration.ts';
import { collectRange, instantQuery, type Query, rangeBytes } from '../prometheus/queries.ts';
import type { InstantResult, RangeResult } from '../prometheus/series.ts';
import {
  certificateParts,
  joinBlocks,
  latencyParts,
  type Parts,
  type ServiceBlock,
  seenParts,
  stateParts,
  uptimeParts,
} from './promql.ts';

/** `hold` is how long a result is reused, and `step` how often latency is looked at: both keep long windows cheap. */
const WINDOWS = {
  '1h': { length: HOUR, hold: MINUTE, step: MINUTE },
  '24h': { length: DAY, hold: 2 * MINUTE, step: MINUTE },
  '7d': { length: 7 * DAY, hold: 5 * MINUTE, step: 5 * MINUTE },
  '30d': { length: 30 * DAY, hold: 10 * MINUTE, step: 15 * MINUTE },
  '90d': { length: 90 * DAY, hold: 10 * MINUTE, step: 30 * MINUTE },
};
const ROSTER_HOLD = 10 * MINUTE;
/** Midnight's own sample belongs to the day that it starts. */
const BEFORE_MIDNIGHT = ' offset 1ms';

export type WindowName = keyof typeof WINDOWS;
export const WINDOW_NAMES = Object.keys(WINDOWS) as WindowName[];

/** Every query that the status block can lead to. */
export interface StatusPlan {
  title: string;
  days: number;
  blocks: readonly ServiceBlock[];
  state: Query<InstantResult>;
  /** Every service seen in `days`, so that one whose series vanished stays on the page. */
  roster: Query<InstantResult>;
  /** One point for each finished UTC day, at the midnight that ends it. */
  pastDays: Query<RangeResult>;
  /** Its samples' time says which day that was. */
  today: Query<InstantResult>;
  certificates: Query<InstantResult>;
  uptime: Record<WindowName, Query<InstantResult>>;
  latency: Record<WindowName, Query<InstantResult>>;
}

export function startOfDay(time: number): number {
  return time - (time % DAY);
}

function untilMidnightAtMost(hold: number): (now: number) => number {
  return (now) => Math.min(now + hold, startOfDay(now) + DAY);
}

export function planStatus(title: string, days: number, blocks: readonly ServiceBlock[]): StatusPlan {
  const held = (hold: number, partsOf: (block: ServiceBlock) => Parts): Query<InstantResult> => ({
    ...instantQuery(joinBlocks(blocks, partsOf)),
    holdUntil: (now) => now + hold,
  });
  const perWindow = (partsOf: (block: ServiceBlock, length: number, step: number) => Parts): StatusPlan['uptime'] => {
    const queries = Object.entries(WINDOWS).map(([name, { length, hold, step }]) => [
      name,
      held(hold, (block) => partsOf(block, length, step)),
    ]);
    return Object.fromEntries(queries);
  };
  const oneDay = joinBlocks(blocks, (block) => uptimeParts(block, DAY, BEFORE_MIDNIGHT));

  return {
    title,
    days,
    blocks,
    // The second part covers a service that came and went since the roster was last asked for.
    state: instantQuery(
      joinBlocks(blocks, (block) => ({ ...stateParts(block), ...seenParts(block, ROSTER_HOLD + 5 * MINUTE) })),
    ),
    roster: held(ROSTER_HOLD, (block) => seenParts(block, days * DAY)),
    pastDays: {
      key: `${days} days ${oneDay}`,
      promql: oneDay,
      holdUntil: untilMidnightAtMost(HOUR),
      bytes: rangeBytes,
      run(client, now) {
        const [end, step] = [startOfDay(now) / SECOND, DAY / SECOND];
        return collectRange(client, oneDay, { start: end - Math.max(0, days - 2) * step, end, step }, Infinity);
      },
    },
    today: {
      ...instantQuery(oneDay),
      key: `today ${oneDay}`,
      holdUntil: untilMidnightAtMost(MINUTE),
      isSame: undefined,
      run(client, now) {
        // The range is a millisecond shorter than asked, so this reaches back to midnight exactly.
        const sinceMidnight = Math.max(2, now - startOfDay(now) + 1);
        return client.instant(
          joinBlocks(blocks, (block) => uptimeParts(block, sinceMidnight)),
          now / SECOND,
        );
      },
    },
    certificates: held(MINUTE, certificateParts),
    uptime: perWindow((block, length) => uptimeParts(block, length)),
    latency: perWindow(latencyParts),
  };
}
